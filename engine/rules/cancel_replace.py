"""Cancel and replace: when they are refused, and when a replaced order keeps its place."""

from engine.book import Order, State, Status
from engine.vocabulary import ORDER_ENTRY, Clause, Objection, Replace, Rule, RuleDefinition, Template, house, published
from engine.vocabulary.commands import CancelCause
from engine.vocabulary.side import Short

_DONE = Template("the order is already {name}")
_UNKNOWN = Template("there is no such order")


def _too_late(rule: RuleDefinition) -> dict[Status | None, Objection]:
    """The objection to changing an order, by its status. The key is None if there is no such order."""
    done = rule.objection("done", _DONE, house())
    unknown = rule.objection("unknown_order", _UNKNOWN, house())
    return {None: unknown, **{status: done.about(name=status) for status in Status}}


CANCEL = RuleDefinition(Rule.CANCEL, "Cancel", published(ORDER_ENTRY), published(ORDER_ENTRY))
CANCEL.note = """A cancel removes all that is open, whether it is resting, queued, exposed or posted away.
House choice: it is refused if the order is finished or unknown. A FIX client's order is cancelled if a new line of \
play holds it after the client was told it is done."""
AS_ASKED = CANCEL.echo("on request")
_DISCONNECTED = CANCEL.says("because its FIX client disconnected").given(unasked=True)
_REPLACE_FAILED = CANCEL.says(
    "because its replace was refused, and the request said to cancel the order if that happened"
).given(unasked=True)
_NEW_LINE = CANCEL.says("because its FIX client was told in another line of play that it is done", house()).given(
    unasked=True
)
WHY_CANCELLED = {
    None: AS_ASKED,
    CancelCause.DISCONNECTION: _DISCONNECTED,
    CancelCause.FAILED_REPLACE: _REPLACE_FAILED,
    CancelCause.NEW_LINE: _NEW_LINE,
}
CANNOT_CANCEL = _too_late(CANCEL)

REPLACE = RuleDefinition(Rule.REPLACE, "Replace", published(ORDER_ENTRY), published(ORDER_ENTRY))
REPLACE.note = """A smaller size at the same limit keeps the order's place. A new limit or a larger size loses it.
House choice: the order then enters afresh with the same instructions. A bad price or size is refused, and changes \
nothing."""
REDUCED = REPLACE.says("a cut in size does not cost an order its time priority")
REDUCED_IN_AUCTION = REPLACE.says("a cut in size does not end an auction").given(placed=False)
AMENDED = REPLACE.says("this change to its displayed size or short sale marking does not cost it priority")
_LOSES_PLACE = "so it loses its time priority and enters again like a new order"
_NEW_PRICE = REPLACE.says("the price asked has changed, " + _LOSES_PLACE)
_LARGER = REPLACE.says("that is more than the {was:,} that it had open, " + _LOSES_PLACE)
_UNCHANGED = REPLACE.says("only a cut in size lets a replaced order keep its place, " + _LOSES_PLACE)
_RETESTED = REPLACE.says(
    "its short sale marking has changed while the restriction is on, so it enters again like a new order", house()
)
CANNOT_REPLACE = _too_late(REPLACE)
RESTS_AWAY = REPLACE.objection("posted_away", "the order rests at {name}, where it can only be cancelled", house())


def keeps_place(order: Order, request: Replace) -> bool:
    """Whether the replace only cuts the size. That is no new entry, so the checks on entry do not apply."""
    return request.price == order.limit and 0 < request.qty < order.open


def amends_in_place(state: State, order: Order, request: Replace) -> bool:
    """Whether it changes the size to show or the kind of sale, and nothing that costs priority."""
    same = request.price == order.limit and 0 < request.qty <= order.open
    return same and bool(request.reserve or request.sale) and not _changes_the_price_test(state, order, request)


def _changes_the_price_test(state: State, order: Order, request: Replace) -> bool:
    return state.short_restriction and bool(request.sale) and (request.sale == "short") != (order.short is Short.SHORT)


def why_place_is_lost(state: State, order: Order, request: Replace) -> Clause:
    if _changes_the_price_test(state, order, request):
        return _RETESTED
    if request.price != order.limit:
        return _NEW_PRICE
    return _LARGER.given(was=order.open) if request.qty > order.open else _UNCHANGED
