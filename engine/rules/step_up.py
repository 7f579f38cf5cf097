"""The Step Up Mechanism (Rule 21.18): which orders are exposed, and when an auction ends."""

from collections.abc import Iterator
from itertools import islice

from msgspec.structs import replace

from engine.book import Auction, Level, Order, State, Status, Terms
from engine.events import Exposed, NotExposed, Passed, Routed
from engine.rules import allocation, immediate, order_entry, routing
from engine.rules.answers import Barred
from engine.rules.hooks import hooks_of
from engine.rules.instruction import AUCTION, Exclusion, InstructionRule
from engine.vocabulary import (
    ORDER_ENTRY,
    PITCH,
    VENUES,
    Clause,
    Objection,
    Rule,
    RuleDefinition,
    Side,
    Template,
    Venue,
    Word,
    filed,
    house,
    locks_or_crosses,
    published,
)

_MOST_TRIED = 3
_ELIGIBLE = "Rule 21.18(a)"

SUM_ELIGIBILITY = RuleDefinition(Rule.SUM_ELIGIBILITY, "Which orders are exposed", filed(_ELIGIBLE))
SUM_ELIGIBILITY.note = """The exchange decides which sizes, order types, capacities and classes use SUM.
Published: an order may opt out, or be exposed and never routed. A FOK is not exposed.
House choice: by default all other routable orders qualify, and no Book Only, Post Only or ISO does."""
SUM_ELIGIBILITY.says("", published(ORDER_ENTRY))  # The source of the note's published part.
_OFF = SUM_ELIGIBILITY.objection("sum_off", "SUM is switched off in this class")
_SIZE = SUM_ELIGIBILITY.objection(
    "sum_size", "SUM takes orders of up to {amount:,} contracts, and this one was sent for {entered:,}"
)
_CAPACITY = SUM_ELIGIBILITY.objection("sum_capacity", "SUM is not open to {0:name} orders in this class")
_TYPE = SUM_ELIGIBILITY.objection("sum_type", "SUM is not open to {name:name} orders in this class")
_NO_IMPROVEMENT = SUM_ELIGIBILITY.objection(
    "sum_no_improvement",
    "SUM takes an order only if it beats our best {near} or reaches our own {far}. This order does not beat our "
    "{amount:$} {near}, and reaches no {far} of ours",
)
_UNROUTABLE = SUM_ELIGIBILITY.says("{kind} orders are never exposed", house(_ELIGIBLE))
_NEVER_EXPOSED = {Word.BOOK_ONLY: "Book Only", Word.POST_ONLY: "Post Only", Word.ISO: "ISO"}
_NOT_WITH_SUM_ONLY = Template("an order with '{0}' is never exposed, so it cannot have '{1}'")
_NOTHING_LEFT = SUM_ELIGIBILITY.says("nothing was left to expose")
_NOTHING_AWAY = SUM_ELIGIBILITY.says("there was no away {far} that {id} could reach, so it was not exposed")
_NO_SUM_YET = routing.ROUTING.says("there is no auction before the SUM amendment")
_OPTED_OUT = routing.ROUTING.objection("sum_word", "it was sent with No SUM").about(Word.NO_SUM)
_NOT_YET = order_entry.amended(
    "not_here",
    "EDGX Options has no auction before the SUM amendment",
    filed("Rule 21.9(a)(1)"),
    lambda venue: venue.auction,
)
_WORD_NOT_YET = order_entry.amended(
    "not_here",
    "'{0}' is an instruction about SUM, which EDGX Options did not have before the amendment",
    filed("Rule 21.9(a)(1)"),
    lambda venue: venue.auction,
)

SUM_NOT_AT_NBBO = RuleDefinition(
    Rule.SUM_NOT_AT_NBBO, "Exposed: our quote is not the best", filed("Rule 21.18(a)(1), (b)(1)")
)
SUM_NOT_AT_NBBO.note = """An eligible order that could trade with our quote, while an away market has a better one, is \
exposed at the NBBO."""
_NOT_AT_NBBO = SUM_NOT_AT_NBBO.says(
    "{id} qualifies because it reaches our {ours:$} {far}, and the away {far} is better than ours"
)

SUM_IMPROVES = RuleDefinition(Rule.SUM_IMPROVES, "Exposed: marketable away", filed("Rule 21.18(a)(2), (b)(1)"))
SUM_IMPROVES.note = """An eligible order that would better our quote on its side, and could trade with an away market, \
is exposed at the NBBO.
Published: a buy is announced at the NBO, not at its limit."""
_IMPROVES = SUM_IMPROVES.says("{id} qualifies because it reaches {market}'s {far} and would be our best {near}")
_OUTBIDS = SUM_IMPROVES.says(
    "{id} qualifies because it reaches {market}'s {far}, and it would be our best {near} if it could rest"
)
SUM_IMPROVES.says("", published(PITCH))  # The source of the note's published part.

SUM_UNRELATED = RuleDefinition(Rule.SUM_UNRELATED, "An unrelated order meets the auction", filed("Rule 21.18(c)(2)"))
SUM_UNRELATED.note = """An ordinary order on the other side that can trade at the NBBO trades with the exposed order \
there, even if its limit is more generous. The auction goes on for any size left.
House choice: the oldest auction is served first. A Post Only rests, and is then taken at its own price."""
_UNRELATED = SUM_UNRELATED.says(
    "{other} is exposed in an auction, and an ordinary order trades with an exposed order at the {NEAR}"
)
POST_ONLY_FIRST = SUM_UNRELATED.says(
    "{other} is Post Only, so it rests first, and {id} then takes it at {other}'s own price", house("Rule 21.18(c)(2)")
)
BEFORE_THE_BOOK = SUM_UNRELATED.says(
    "{other} goes before {rival} because an exposed order trades before our book at the same price",
    house("Rule 21.18(c)(2)"),
)
_OLDEST = SUM_UNRELATED.says("{other} goes before {rival} because {other}'s auction began first", house())
_OLDEST_TAKES = SUM_UNRELATED.says("{id} goes before {rival} because {id}'s auction began first", house())
_CUSTOMER_WAITS = SUM_UNRELATED.says("{rival} is a Priority Customer, but that does not put its auction first", house())
NOT_ON_THE_BOOK = SUM_UNRELATED.says("an order that is exposed in an auction is not on our book", house())
_NOT_AT_THE_NBBO = SUM_UNRELATED.says(
    "{other} is exposed in an auction, where it may trade only at the {against} {NEAR} or better"
)

SUM_ROUTE = RuleDefinition(Rule.SUM_ROUTE, "Routing after the auction", filed("Rule 21.18(c)(4)"))
SUM_ROUTE.note = """What the auction leaves is routed, unless the sender said not to. Size that comes back unfilled \
trades with our book, or is routed again if another market is better."""
ROUTES = SUM_ROUTE.says("the auction is over, and that is the best {far} that {id} can get")
NOT_TO_A_RESPONSE = SUM_ROUTE.says(
    "{response}'s price is better, but size that comes back unfilled may not go to a response"
)
RETURNED = SUM_ROUTE.says(
    "{id} had size come back unfilled from an away market. No better away {far} is left, so {id} trades with our "
    "best {far}"
)
_SUM_ONLY = SUM_ROUTE.says("it was sent with SUM Only, so it is never routed", filed("Rule 21.9(a)(1), 21.18(c)(4)"))

SUM_PERIOD_OVER = RuleDefinition(Rule.SUM_PERIOD_OVER, "The exposure period ends", filed("Rule 21.18(b)(1)"))
SUM_PERIOD_OVER.note = """An auction runs for a period that the exchange sets, of one second at most.
House choice: the default is the full second, so that there is time to watch."""
PERIOD_OVER = SUM_PERIOD_OVER.says("its time has run out")

SUM_FILLED = RuleDefinition(Rule.SUM_FILLED, "Early end: filled", filed("Rule 21.18(d)"))
SUM_FILLED.note = """An auction ends as soon as the whole order is filled."""
ORDER_FILLED = SUM_FILLED.says("the order is filled")

SUM_NOT_MARKETABLE = RuleDefinition(
    Rule.SUM_NOT_MARKETABLE, "Early end: no longer marketable", filed("Rule 21.18(d)(1)")
)
SUM_NOT_MARKETABLE.note = """An auction ends if the NBBO moves out of the order's reach. The order still takes any \
responses within its limit, and the rest is posted or cancelled."""
_NOT_MARKETABLE = SUM_NOT_MARKETABLE.says("the {FAR} has moved to {against}, which is beyond the order's limit")
_QUOTE_TAKEN = SUM_NOT_MARKETABLE.says("{first} was routed to {market}'s {far} first")
_NO_QUOTE = SUM_NOT_MARKETABLE.says("no market has {a_far} any longer, so there is no {FAR} to trade at")

SUM_LOCKED = RuleDefinition(Rule.SUM_LOCKED, "Early end: our quote is locked", filed("Rule 21.18(d)(2)"))
SUM_LOCKED.note = """An auction ends if an away market locks or crosses an order that we display on the exposed \
order's side. The exposed order is then handled as at the end of the period."""
_LOCKED = SUM_LOCKED.says(
    "{market}'s {far} has {meets}ed our {against} {near}. When that happens to {a_near} of ours, a {trader}'s "
    "auction ends early"
)

SUM_WITHDRAWN = RuleDefinition(Rule.SUM_WITHDRAWN, "Early end: cancelled or replaced", published(PITCH))
SUM_WITHDRAWN.note = """Cancelling an exposed order ends its auction. So does a replace, which may start a new one, \
unless it only cuts the size.
House choice: an order that expires is not routed."""
ORDER_CANCELLED = SUM_WITHDRAWN.says("the order was cancelled").given(fate="was cancelled")
HALTED = SUM_WITHDRAWN.says("a halt cancels the order", published(ORDER_ENTRY)).given(fate="was cancelled by a halt")
REPLACED = SUM_WITHDRAWN.says("the order was replaced").given(fate="was replaced")
EXPIRED = SUM_WITHDRAWN.says("the order has expired", house()).given(fate="expired")

SUM_CROSSED = RuleDefinition(
    Rule.SUM_CROSSED, "No auction in a crossed market", filed("Rule 21.18, Interpretation .02")
)
SUM_CROSSED.note = """No auction starts while the NBBO is crossed, and the order goes on to routing. A locked NBBO \
does not prevent one."""
_CROSSED = SUM_CROSSED.objection("sum_crossed", "no auction starts while the NBBO is crossed")

SUM_SETTINGS = RuleDefinition(Rule.SUM_SETTINGS, "Auction settings", filed("Rule 21.18, Interpretation .01"))
SUM_SETTINGS.note = """The exchange announces the eligible size, order type, increment, capacity and class. Here they \
are settings.
House choice: their defaults."""
SET = SUM_SETTINGS.echo()


def no_auction(venue: Venue) -> Objection:
    found = (
        _NOT_YET if VENUES[venue.name].auction else order_entry.not_simulated("", "SUM", lambda other: other.auction)
    )
    return replace(found, reason="no_auction")


def why_skipped(venue: Venue, order: Order, *, filled: bool) -> Clause:
    if not venue.auction:
        return _NO_SUM_YET
    if filled:
        return _NOTHING_LEFT
    objection = _barred_by_instruction(order.terms)
    return objection.clause if objection else _NOTHING_AWAY


def _not_yet(venue: Venue) -> Objection | None:
    return _WORD_NOT_YET if VENUES[venue.name].auction else None


WORDS = (
    InstructionRule(Word.NO_SUM, "No SUM", group=AUCTION, amended=_not_yet),
    InstructionRule(Word.SUM_ONLY, "SUM only", Terms(unrouted=_SUM_ONLY), AUCTION, amended=_not_yet),
)
EXCLUDES = (
    Exclusion(
        tuple(_NEVER_EXPOSED),
        (Word.SUM_ONLY,),
        SUM_ELIGIBILITY.objection("unroutable", _NOT_WITH_SUM_ONLY, house(_ELIGIBLE)),
    ),
    Exclusion((Word.FOK,), (Word.SUM_ONLY,), immediate.FOK.objection("unroutable", _NOT_WITH_SUM_ONLY)),
)


def expose(state: State, order: Order) -> bool:
    """Paragraphs (a) and (b)(1): start an auction, if the order qualifies. It has already traded with our book."""
    side, terms = order.side, order.terms
    away = state.away.best[side.contra]
    if away is None or not side.reaches(order.reach, away):
        return False
    ours, behind = state.books[side.contra].quote(), state.books[side].quote()
    marketable_here = ours is not None and side.reaches(order.reach, ours)
    objection = _ineligible(state, order)
    if objection is None and not marketable_here and behind is not None and side.reaches(behind, order.reach):
        objection = _NO_IMPROVEMENT.about(amount=behind).given(side=side)
    if objection is not None:
        state.report(NotExposed, objection.clause, order.id, objection)
        return False
    state.auction_count += 1
    ends = state.time + state.sum.period
    state.auctions.open(Auction(state.auction_count, order.id, away, order.open, state.time, ends), order)
    state.park(order, Status.EXPOSED)
    if marketable_here:
        order.cause = _NOT_AT_NBBO.given(ours=ours)
    else:
        never_rests = order.limit is None or terms.immediate or Word.THEN_CANCEL in terms.words
        order.cause = (_OUTBIDS if never_rests else _IMPROVES).given(market=state.away.holder(side.contra))
    customer = terms.capacity is Word.CUSTOMER
    state.report(Exposed, order.cause, order.id, state.auction_count, side, order.open, away, ends, customer)
    return True


class ExposedOrders(Level):
    """Paragraph (c)(2): the exposed orders that an unrelated order meets at the NBBO, oldest first."""

    __slots__ = ("_side", "_state")

    def __init__(self, state: State, side: Side, price: int) -> None:
        super().__init__(price)
        self._state, self._side = state, side

    def each(self) -> Iterator[Order]:
        exposed = map(self._state.orders.__getitem__, self._state.auctions.sides[self._side].ids)
        return (order for order in exposed if order.open and self._side.reaches(order.reach, self.price))


def exposed_against(state: State, order: Order) -> Level | None:
    price = state.best(order.side)
    return None if price is None or hooks_of(order).removes else ExposedOrders(state, order.side.contra, price)


def shares(exposed: Level) -> Iterator[allocation.Share]:
    return ((order, order.open, False, _UNRELATED) for order in exposed.each())


def served_before(first: Order, rival: Order) -> Clause:
    """Why one exposed order trades before another."""
    passed_over = rival.terms.capacity is Word.CUSTOMER and first.terms.capacity is not Word.CUSTOMER
    return _OLDEST.given(rival=rival.id).plus(_CUSTOMER_WAITS.given(rival=rival.id) if passed_over else None)


def takes_before(state: State, order: Order, price: int) -> Clause | None:
    """Why an exposed order takes our book at a price that a later auction reaches too."""
    exposed = map(state.orders.__getitem__, state.auctions.sides[order.side].ids)
    later = (each for each in exposed if each.arrival > order.arrival and each.open)
    rival = next((each for each in islice(later, _MOST_TRIED) if order.side.reaches(each.reach, price)), None)
    return _OLDEST_TAKES.given(rival=rival.id) if rival else None


def report_out_of_reach(state: State, order: Order) -> None:
    """Report an exposed order that an incoming order misses: inside its limit, but worse than the NBBO."""
    side, best = order.side, state.best(order.side)
    exposed_side = state.auctions.sides[side.contra]
    if (
        best is None
        or not side.beyond(best, order.reach)
        or not side.reaches(order.reach, exposed_side.strongest_limit)
    ):
        return
    exposed = (each for each in map(state.orders.__getitem__, exposed_side.ids) if each.open)
    if other := next((each for each in exposed if side.reaches(order.reach, each.reach)), None):
        state.report(Passed, _NOT_AT_THE_NBBO, order.id, side, other.id, order.reach, best)


def may_be_affected(state: State, side: Side) -> bool:
    """Whether any auction on this side may have a trade to make or a reason to end."""
    exposed_side, away, top = state.auctions.sides[side], state.away.best[side.contra], state.books[side.contra].top
    if not exposed_side.ids:
        return False
    if (
        away is None
        or side.beyond(away, exposed_side.weakest_limit)
        or _newly_locked(state, side, exposed_side.away_seen)
    ):
        return True
    return side.reaches(away, exposed_side.best_response) or (top is not None and side.reaches(away, top))


def early_end(state: State, order: Order, away_seen: int | None) -> Barred | None:
    """Paragraphs (d)(1) and (d)(2): why the order's auction must end now, if it must."""
    side = order.side
    away, displayed = state.away.best[side.contra], state.books[side].quote()
    if away is None or not side.reaches(order.reach, away):
        best = state.best(side.contra)
        return Barred((_NO_QUOTE if best is None else _NOT_MARKETABLE).plus(_who_took_the_quote(state, order)), best)
    if displayed is not None and _newly_locked(state, side, away_seen):
        return Barred(
            _LOCKED.given(market=state.away.holder(side.contra), meets=locks_or_crosses(displayed, away)), displayed
        )
    return None


def _who_took_the_quote(state: State, order: Order) -> Clause | None:
    route = next((each for each in reversed(state.events) if isinstance(each, Routed)), None)
    if (
        route is None
        or route.time != state.time
        or route.order == order.id
        or state.orders[route.order].side is not order.side
    ):
        return None
    return _QUOTE_TAKEN.given(first=route.order, market=route.market)


def _newly_locked(state: State, side: Side, away_seen: int | None) -> bool:
    away, displayed = state.away.best[side.contra], state.books[side].quote()
    return bool(away and away_seen and displayed and side.beyond(away_seen, away) and side.reaches(displayed, away))


def _barred_by_instruction(terms: Terms) -> Objection | None:
    if Word.FOK in terms.words:
        return immediate.FOK_NOT_EXPOSED.as_objection("sum_word")
    if words := [word for word in _NEVER_EXPOSED if word in terms.words]:
        return _UNROUTABLE.given(kind=_NEVER_EXPOSED[words[0]]).as_objection("sum_word").about(*words)
    return _OPTED_OUT if Word.NO_SUM in terms.words else None


def _ineligible(state: State, order: Order) -> Objection | None:
    settings, terms = state.sum, order.terms
    kind = "market" if order.limit is None else "ioc" if terms.immediate else "limit"
    if objection := _barred_by_instruction(terms):
        return objection
    if not settings.enabled:
        return _OFF
    if terms.capacity not in settings.capacities:
        return _CAPACITY.about(terms.capacity)
    if kind not in settings.types:
        return _TYPE.about(name=kind)
    if settings.max_size is not None and order.entered > settings.max_size:
        return _SIZE.about(amount=settings.max_size).given(entered=order.entered)
    return _CROSSED if state.nbbo().crossed else None
