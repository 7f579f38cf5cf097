"""Intermarket sweep orders."""

from engine.book import Order, State, Terms
from engine.rules import order_entry
from engine.rules.hooks import Hooks
from engine.rules.instruction import InstructionRule
from engine.vocabulary import Rule, RuleDefinition, Word, filed, house

ISO = RuleDefinition(Rule.ISO, "Intermarket sweep order", filed("BZX Rule 11.13"), filed("BZX Rule 11.13"))
ISO.note = """An ISO's sender vouches for having taken the better away quotes, so it trades here regardless of them \
and of the collar. Options follow the equities rule.
House choice: it is never routed or exposed, and may rest locking or crossing an away quote."""
TRADES_THROUGH = ISO.says(
    "this trades through {market}'s {away:$} {far}, which is allowed because {sweeper} is an ISO (intermarket sweep "
    "order)"
)
POSTS = ISO.says("is an ISO, so it may {meets} the {against} away {far}", house())
_UNROUTED = ISO.says(
    "an ISO is never routed. Its sender promises to have sent other orders to take the away quotes", house()
)


def has_swept(state: State, order: Order) -> bool:
    """Whether the order is an ISO whose sender swept the away quote that stands now, and not only an earlier one."""
    return order.swept is not None and order.swept == state.away.version[order.side.contra]


def _note_quote(state: State, order: Order) -> None:
    order.swept = state.away.version[order.side.contra]


WORDS = (
    InstructionRule(
        Word.ISO,
        "ISO",
        Terms(unrouted=_UNROUTED, hooks=Hooks(on_arrival=(_note_quote,))),
        tip="Intermarket sweep order: it ignores away quotes when it trades and when it posts.",
        badge="ISO",
        unroutable=order_entry.unroutable(_UNROUTED),
        at_market=lambda terms: order_entry.NEEDS_LIMIT,
    ),
)
