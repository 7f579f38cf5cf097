"""Trading hours: orders wait for their window and expire at its end."""

from msgspec.structs import replace

from engine.book import DONE, Order, State, Status, Terms, by_arrival
from engine.events import Queued
from engine.rules.instruction import TIME_IN_FORCE, InstructionRule, Kind, Value
from engine.vocabulary import (
    BROKER_GUIDE,
    CLOSE,
    OPEN,
    ORDER_ENTRY,
    Clause,
    Instruction,
    Objection,
    Rule,
    RuleDefinition,
    Venue,
    Word,
    house,
    published,
)

HOURS = RuleDefinition(Rule.HOURS, "Hours and times in force", house(), published(ORDER_ENTRY))
HOURS.note = """Each time in force is a window. Early orders wait, and are released in order of arrival. Open orders \
expire when it shuts. On equities a market order is rejected outside 9:30 to 16:00, though only a broker's guide \
was found to say so.
House choice: the options day is 9:30 to 16:00. IOC and FOK run from 7:00 to 20:00. A late order is rejected."""
_WAITS = HOURS.says("its time in force, {word:name}, does not let it trade earlier")
_NOT_OPEN = HOURS.says("the exchange does not trade earlier", house())
_RELEASES = HOURS.says("its time in force now lets it trade")
_OPENS = HOURS.says("the exchange has opened", house())
_EXPIRED = HOURS.says("because its time in force, {word:name}, ends at {closes:time}")
_DAY_ENDS = HOURS.says("because trading ends at {closes:time}, and no order outlasts the day", house())
_DAY_OVER = HOURS.objection("too_late", "trading ended for the day at {amount:time}", house())
_TOO_LATE = HOURS.objection(
    "too_late", "its time in force, {0:name}, ends at {amount:time}, which leaves it no time to trade", house()
)
BAD_TIME = HOURS.objection("time", "the clock runs only forward from {amount:time}, and stops before midnight", house())
_CLOSED = HOURS.objection(
    "market_closed", "market orders are taken only from 09:30 to 16:00", house(), published(BROKER_GUIDE)
)

_UNTIL = Value(Kind.TIME, "Good until", "12:00")


WORDS = (
    InstructionRule(Word.DAY, "Day", group=TIME_IN_FORCE),
    InstructionRule(Word.RHO, "RHO 9:30-16:00", group=TIME_IN_FORCE),
    InstructionRule(Word.GTX, "GTX 7:00-20:00", group=TIME_IN_FORCE),
    InstructionRule(Word.GTD, "GTD", group=TIME_IN_FORCE, takes=_UNTIL),
    InstructionRule(Word.PRE, "PRE 8:00-16:00", group=TIME_IN_FORCE),
    InstructionRule(Word.PTX, "PTX 8:00-20:00", group=TIME_IN_FORCE),
    InstructionRule(Word.PTD, "PTD", group=TIME_IN_FORCE, takes=_UNTIL),
)


_TIMES_IN_FORCE = frozenset((Word.IOC, Word.FOK, *(each.word for each in WORDS)))


def time_in_force(terms: Terms) -> Word:
    return next(iter(terms.words & _TIMES_IN_FORCE), Word.DAY)


def why_expired(order: Order) -> Clause:
    clause = _DAY_ENDS if _cut_off_by_the_close(order.terms) else _EXPIRED
    return clause.given(word=time_in_force(order.terms), closes=order.terms.closes)


def too_late(terms: Terms) -> Objection:
    objection = _DAY_OVER if _cut_off_by_the_close(terms) else _TOO_LATE
    return objection.about(time_in_force(terms), amount=terms.closes)


def _cut_off_by_the_close(terms: Terms) -> bool:
    """Whether the order has no end of its own, or one that is after the venue's close."""
    until = dict(terms.instructions).get(time_in_force(terms))
    return bool(terms.immediate) or (until is not None and int(until) > terms.closes)


def within_session(terms: Terms, venue: Venue) -> Terms:
    """The terms with `opens` and `closes` set from the time in force."""
    word, until = next((each for each in terms.instructions if each.word in venue.hours), Instruction(Word.DAY))
    opens, closes = venue.hours[word]
    return replace(terms, opens=max(opens, terms.opens), closes=closes if until is None else min(closes, int(until)))


def check_market_order(state: State) -> Objection | None:
    return None if OPEN <= state.time < CLOSE else _CLOSED


def queue(state: State, order: Order) -> None:
    state.park(order, Status.PENDING)
    state.report(Queued, why_queued(order, state.venue), order.id, order.terms.opens)


def why_queued(order: Order, venue: Venue) -> Clause:
    if (strategy := order.terms.strategy) and strategy.why_queued:
        return strategy.why_queued
    return _NOT_OPEN if venue.options or order.terms.immediate else _WAITS.given(word=time_in_force(order.terms))


def why_released(order: Order, venue: Venue) -> Clause:
    """The end of the wait that `why_queued` explains."""
    if (strategy := order.terms.strategy) and strategy.why_released:
        return strategy.why_released
    return _OPENS if why_queued(order, venue) is _NOT_OPEN else _RELEASES


def expiring(state: State) -> list[Order]:
    """The orders that expire now, by arrival. Responses are left out, since they end with their auction."""
    own_time = filter(None, map(state.order, state.expiries.pop(state.time, ())))
    orders = state.live_orders() if state.time in state.timetable else own_time
    due = [
        each for each in orders if each.terms.closes <= state.time and each.status not in DONE and not each.responds_to
    ]
    return sorted(due, key=by_arrival)


def opening(state: State) -> list[Order]:
    """The queued orders whose hours have begun, by arrival."""
    queued = [each for each in state.off_book.values() if each.status is Status.PENDING and each.responds_to is None]
    return sorted((order for order in queued if order.terms.opens <= state.time), key=by_arrival)
