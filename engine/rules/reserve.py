"""Reserve orders."""

from engine.book import Order, State, Terms
from engine.events import Refilled
from engine.rules.hooks import Hooks
from engine.rules.instruction import DISPLAY, InstructionRule, Kind, Value
from engine.vocabulary import ORDER_ENTRY, PITCH, Instruction, Rule, RuleDefinition, Word, house, published

RESERVE = RuleDefinition(Rule.RESERVE, "Reserve orders", equities=published(PITCH))
RESERVE.note = """A reserve order shows part of its size, and refills when less than a round lot shows. Reserve size \
trades after hidden and pegged orders, and prints as a separate trade.
House choice: the refill waits until the incoming order has finished, and takes a new timestamp."""
TRADES_LAST = RESERVE.says(
    "this is {other}'s reserve, and reserve size trades after the other orders ranked at its price"
)
_LOSES_ITS_PLACE = RESERVE.says("it goes behind the other orders displayed at its price", house())
_REFILLS = RESERVE.says("it had {was:,} left showing, less than a round lot of 100", published(ORDER_ENTRY))


def size_to_show(order: Order) -> int:
    """A new reserve order shows its stated size, and one that is moving keeps what it showed."""
    return min(order.shown or order.terms.reserve, order.open)


def showing(terms: Terms, shown: int) -> tuple[Instruction, ...]:
    """An order's instructions, with another size to show."""
    return *(each for each in terms.instructions if each.word is not Word.RESERVE), Instruction(Word.RESERVE, shown)


def refill(state: State, order: Order) -> None:
    """Top up the shown size, with a new timestamp, if less than a round lot is left of it."""
    if order.shown < state.venue.round_lot and order.shown < (shown := min(order.terms.reserve, order.open)):
        clause = _REFILLS.given(was=order.shown)
        state.remove(order)
        order.shown, order.stamp = shown, state.next_count()
        state.post(order)
        behind = order.rank == order.display and len(state.books[order.side].levels[order.rank or 0].displayed) > 1
        state.report(Refilled, clause.plus(_LOSES_ITS_PLACE if behind else None), order.id, shown, order.open - shown)


def _terms(shown: int) -> Terms:
    return Terms(reserve=shown, hooks=Hooks(after_trading=refill))


WORDS = (
    InstructionRule(Word.RESERVE, "Reserve", _terms, DISPLAY, Value(Kind.QUANTITY, "Size to show", "100"), badge="RES"),
)
