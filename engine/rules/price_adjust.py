"""Price Adjust (Rule 21.1(i)): ranked and displayed together, one increment from the price it would lock."""

from msgspec.structs import replace

from engine.book import Hold, HoldCause, Order, State, Terms
from engine.rules.answers import Prices
from engine.rules.instruction import REPRICING, InstructionRule
from engine.vocabulary import ORDER_ENTRY, Clause, Rule, RuleDefinition, Word, filed, house, locks_or_crosses, published

_SOURCES = published(ORDER_ENTRY, "Rule 21.1(i)"), house()
ADJUSTED_WORDS = {"verb": "be price adjusted"}

PRICE_ADJUST = RuleDefinition(Rule.PRICE_ADJUST, "Price Adjust", *_SOURCES)
PRICE_ADJUST.note = """A bid that would lock or cross the away offer is ranked and shown one increment under it.
Filed: this is the default on options since the SUM amendment.
House choice: before the amendment it is a Post Only's default."""
_ADJUSTED = PRICE_ADJUST.says(
    "would {meets} the {against} away {far}, so Price Adjust puts it at the next increment {below} that price"
).given(**ADJUSTED_WORDS)
_BY_DEFAULT = PRICE_ADJUST.says("Price Adjust is the default here", filed("Rule 21.9(a)(1)(B)"))
_UNROUTED_DEFAULT = PRICE_ADJUST.says(_BY_DEFAULT.says, filed("Rule 21.1(d)(7), (8)"))
_POST_ONLY_DEFAULT = PRICE_ADJUST.says("an options Post Only may not slide, so Price Adjust is its default", house())

ADJUST_MOVE = RuleDefinition(Rule.ADJUST_MOVE, "An adjusted order moves", *_SOURCES)
ADJUST_MOVE.note = """When the away quote backs off, an adjusted order moves once, to the price that it would have \
locked. With Adjust Multiple it moves toward its limit at every chance.
House choice: it takes a new timestamp, and trades with our book on the way."""
_MOVES = ADJUST_MOVE.says("now has room to go {forward}, so Adjust Multiple moves it")
_MOVES_ONCE = ADJUST_MOVE.says(
    "can now rest at {price:$}, the price that first blocked it, so Price Adjust moves it there. Price Adjust will "
    "not move it again"
)
_ONCE = ADJUST_MOVE.says("Price Adjust moves an order only once, and no farther than the price that first blocked it")

_MULTIPLE = Terms(repricing=Word.ADJUST_MULTIPLE)


WORDS = (
    InstructionRule(Word.ADJUST, "Adjust", Terms(repricing=Word.ADJUST), REPRICING),
    InstructionRule(Word.ADJUST_MULTIPLE, "Adjust multiple", _MULTIPLE, REPRICING),
)


def on_entry(state: State, order: Order, target: int, away: int) -> Prices:
    prices = behind(
        state, order, away, _ADJUSTED.given(meets=locks_or_crosses(target, away)).plus(by_default(state, order))
    )
    return replace(prices, hold=Hold(HoldCause.AWAY_QUOTE, away, _ONCE))


def by_default(state: State, order: Order) -> Clause | None:
    """The clause to add if the order was sent with no re-pricing instruction."""
    if order.terms.repricing in order.terms.words:
        return None
    if order.terms.repricing is not state.venue.repricing:
        return _POST_ONLY_DEFAULT
    return _BY_DEFAULT if order.terms.words.isdisjoint((Word.BOOK_ONLY, Word.POST_ONLY)) else _UNROUTED_DEFAULT


def behind(state: State, order: Order, locking: int, clause: Clause) -> Prices:
    """The prices one increment short of `locking`, from which the order will move once."""
    price = state.increments.behind(order.side, locking)
    moves_to = state.increments.within(order.side, locking)
    return Prices(price, price, clause, locking, moves_to=moves_to if moves_to != price else None)


def applies(order: Order) -> bool:
    """Whether the order moves by Price Adjust. An odd lot that was slid does not, whatever its instruction."""
    return order.terms.adjusts and (order.terms.multiple or order.display == order.rank)


def forward(state: State, order: Order, target: int, away: int | None) -> Prices:
    """As near to `target` as the away quote now allows."""
    price = state.increments.within(order.side, target)
    if away is not None and order.side.reaches(price, away):
        price = state.increments.behind(order.side, away)
    hold = Hold(HoldCause.AWAY_QUOTE, away if away and order.side.reaches(order.reach, away) else None, _ONCE)
    return Prices(price, price, _MOVES if order.terms.multiple else _MOVES_ONCE.given(price=price), away, hold=hold)
