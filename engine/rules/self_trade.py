"""Self-trade prevention: two orders of one participant that both carry it never trade."""

from msgspec.structs import replace

from engine.book import Order, State, Terms
from engine.events import Passed, Reduced
from engine.rules.answers import Fill, SelfTradeAction
from engine.rules.hooks import Hooks
from engine.rules.instruction import InstructionRule, Kind, Value
from engine.vocabulary import ORDER_ENTRY, Clause, Rule, RuleDefinition, Word, house, published

_PUBLISHED = published(ORDER_ENTRY)

SELF_TRADE = RuleDefinition(Rule.SELF_TRADE, "Self-trade prevention", _PUBLISHED, _PUBLISHED)
SELF_TRADE.note = """When two orders of one participant both carry it and would trade, the incoming order's mode \
decides. Newest cancels the incoming order, oldest the resting one, both cancels both, and smallest the smaller. \
Decrement cancels the smaller and cuts the larger by as much, but cancels both if the larger is resting and has \
another mode.
House choice: equal sizes cancel both. Sizes are what is open when they meet. Orders that name nobody are all yours. \
Under pro rata such orders are dealt with by time, after Priority Customers and before the rest. An order that moves \
or is exposed counts as incoming when it takes. A FOK or a minimum counts only what would really trade, and changes \
nothing if it falls short."""
_MEETS = (
    "{incoming} would trade with {resting}. Both belong to one participant and have self-trade prevention. "
    "{incoming} is the incoming order, so its setting, '{mode}', decides. "
)
_MODES = {
    "newest": SELF_TRADE.says(_MEETS + "That cancels {incoming} itself"),
    "oldest": SELF_TRADE.says(_MEETS + "That cancels the order that it meets, which is {resting}"),
    "both": SELF_TRADE.says(_MEETS + "That cancels both orders"),
    "smallest": SELF_TRADE.says(_MEETS + "That cancels the smaller order ({smaller:,} against {larger:,})"),
    "decrement": SELF_TRADE.says(
        _MEETS + "That cancels the smaller order, which has {smaller:,}, and takes {smaller:,} off the larger"
    ),
}
_EQUAL = SELF_TRADE.says(_MEETS + "That cancels both orders when they are the same size", house())
_NOT_DECREMENT = SELF_TRADE.says(
    _MEETS + "That cancels both orders here, because {resting} is the larger ({larger:,} against {smaller:,}) "
    "and is not set to 'decrement' too"
)
_STOPPED = SELF_TRADE.says("both belong to one participant, and self-trade prevention stops that trade")
_MOVED = SELF_TRADE.says(
    "{incoming} arrived first, but it is the one that takes the other, so it counts as incoming", house()
)
_UNCOUNTED = SELF_TRADE.says(
    "{resting} does not count and is left as it is, because {id} and {resting} belong to one participant and have "
    "self-trade prevention",
    house(),
)
_GOES_NO_FARTHER = SELF_TRADE.says(
    "{resting} belongs to the same participant, so self-trade prevention would cancel {id} on reaching {resting}",
    house(),
)
_ONLY_ONE = SELF_TRADE.says(
    "the two belong to one participant, but only {guarded} has self-trade prevention. It acts only if both orders "
    "have it"
)
_BY_SWAP = SELF_TRADE.says("in that trade {resting} would have taken {incoming}, which is Post Only")
_BY_DISCRETION = SELF_TRADE.says("the two meet because {resting}'s discretion reaches {price:$}")
FIRST = SELF_TRADE.says("self-trade prevention acts before any pro rata sharing at that price", house())


def _one_owner(one: Terms, other: Terms) -> bool:
    """A firm that is named stands for the participant. Groups are compared only if both orders have one."""
    given = dict(one.instructions), dict(other.instructions)
    firm, other_firm = given[0].get(Word.STP_FIRM, one.participant), given[1].get(Word.STP_FIRM, other.participant)
    groups = {each[Word.STP_GROUP] for each in given if Word.STP_GROUP in each}
    return str(firm).upper() == str(other_firm).upper() and len(groups) < 2


def _action(order: Order, left: int, other: Order) -> SelfTradeAction | None:
    """`left` is what the incoming order has open when they meet."""
    mode, theirs = (dict(each.terms.instructions).get(Word.STP) for each in (order, other))
    if theirs is None or not _one_owner(order.terms, other.terms):
        return None
    clause, smaller = _MODES[str(mode)], min(left, other.open)
    if mode in ("smallest", "decrement") and left == other.open:
        clause, cuts = _EQUAL, (left, other.open)
    elif mode == "decrement":
        spared = theirs == "decrement" or other.open < left
        clause, cuts = (clause, (smaller, smaller)) if spared else (_NOT_DECREMENT, (left, other.open))
    else:
        newer = mode in ("newest", "both") or (mode == "smallest" and left == smaller)
        older = mode in ("oldest", "both") or (mode == "smallest" and left != smaller)
        cuts = left * newer, other.open * older
    facts = {"incoming": order.id, "resting": other.id}
    moved = _MOVED.given(**facts) if order.arrival < other.arrival else None
    clause = clause.given(**facts, mode=mode, smaller=smaller, larger=max(left, other.open)).plus(moved)
    return SelfTradeAction(*cuts, clause, (_GOES_NO_FARTHER if cuts[0] == left else _UNCOUNTED).given(**facts))


def why_not_prevented(order: Order, other: Order) -> Clause | None:
    """For a trade between two orders of one participant, of which only one carries the instruction."""
    guarded = [each.id for each in (order, other) if Word.STP in each.terms.words]
    if len(guarded) != 1 or other.terms.participant.upper() != order.terms.participant.upper():
        return None
    return _ONLY_ONE.given(guarded=guarded[0])


def in_place_of(fill: Fill, action: SelfTradeAction, earlier: list[Fill]) -> Fill | None:
    """What to plan in place of a prevented fill. None for reserve size whose order has been dealt with already."""
    if fill.reserve and any(each.resting is fill.resting for each in earlier):
        return None
    clause = action.clause.plus(FIRST if fill.clause.rule is Rule.SELF_TRADE else None)
    clause = clause.plus(_BY_SWAP.given(**dict(action.clause.facts)) if fill.swapped else None)
    if (other := fill.resting).discretion and other.side.beyond(fill.price, other.rank or 0):
        clause = clause.plus(_BY_DISCRETION.given(resting=other.id, price=fill.price))
    return Fill(fill.resting, 0, fill.price, clause, self_trade=replace(action, clause=clause))


def carry_out(state: State, incoming: Order, resting: Order, price: int, action: SelfTradeAction) -> None:
    """Cancel or reduce the two orders, the resting one first."""
    if not action.incoming:
        state.report(Passed, _STOPPED, incoming.id, incoming.side, resting.id, price)
    for order, qty in (resting, action.resting), (incoming, action.incoming):
        if qty == order.open:
            state.cancel(order, action.clause.given(lead="because "))
        elif qty:
            state.resize(order, order.open - qty, min(order.shown, order.open - qty))
            state.report(
                Reduced, action.clause.given(placed=order is resting, cut=qty), order.id, order.open, order.shown
            )


WORDS = (
    InstructionRule(
        Word.STP,
        "Self-trade prevention",
        Terms(hooks=Hooks(self_trade_action=_action)),
        takes=Value(Kind.CHOICE, "Self-trade mode", "newest", tuple(_MODES)),
        tip="What is cancelled if it would trade with an order of the same participant that also carries this.",
        badge="STP",
    ),
    InstructionRule(
        Word.STP_FIRM,
        "Self-trade firm",
        takes=Value(Kind.NAME, "Firm", "ACME"),
        tip="For self-trade prevention, the order is this firm's, whichever participant it is for.",
    ),
    InstructionRule(
        Word.STP_GROUP,
        "Self-trade group",
        takes=Value(Kind.NAME, "Group", "1"),
        tip="Self-trade prevention lets it trade with an order of another group.",
    ),
)
