"""The exchange's state, and the basic changes that can be made to it. No trading rule lives here."""

from collections.abc import Callable, Iterator, Mapping
from copy import copy
from typing import NamedTuple, Self

from msgspec.structs import replace
from sortedcontainers import SortedDict

from engine.book.auctions import Auctions
from engine.book.away import AwayMarkets
from engine.book.levels import NOTHING, BookSide, copy_order
from engine.book.order import CANCELLED, FILLED, INCOMING, RESTING, Order, Status
from engine.book.terms import Terms
from engine.book.watchlist import Watchlist
from engine.events import Cancelled, Corrected, Event, Refused, Remark, TradeChanged, Traded
from engine.vocabulary.clauses import Clause, Objection
from engine.vocabulary.commands import Bands, MakerQuote
from engine.vocabulary.instructions import Instruction
from engine.vocabulary.side import BUY, SELL, Short, Side
from engine.vocabulary.venues import Setup


class Nbbo(NamedTuple):
    """The national best bid and offer. A side with no quote is None."""

    bid: int | None
    offer: int | None

    def on(self, side: Side) -> int | None:
        return self.bid if side is BUY else self.offer

    @property
    def crossed(self) -> bool:
        return self.bid is not None and self.offer is not None and self.bid > self.offer

    @property
    def locked(self) -> bool:
        return self.bid is not None and self.bid == self.offer

    @property
    def condition(self) -> str:
        if self.bid is None or self.offer is None:
            return "NO NBBO"
        return "CROSSED" if self.crossed else "LOCKED" if self.locked else "NORMAL"

    def midpoint(self, side: Side) -> int | None:
        """None in a one-sided or crossed market. A half unit is rounded away from the other side."""
        if self.bid is None or self.offer is None or self.bid > self.offer:
            return None
        return (self.bid + self.offer + (side is SELL)) // 2


class PegReference(NamedTuple):
    """Every price that a peg's own price depends on."""

    nbbo: Nbbo
    away_bid: int | None
    away_offer: int | None
    bands: Bands | None
    restricted_bid: int | None


Tape = tuple[Traded | TradeChanged, "Tape"] | None
"""The latest trade or change of one, and all those before it. Forks share it."""


class State:
    """Everything that an exchange knows: its settings, orders, away quotes and auctions, and the time."""

    # Past thirty attributes, Python finds them quickly only in slots.
    __slots__ = """
        ancestors auction_count auctions away bands books count events expiries fees halted increments off_book orders
        last_quotes peg_reference posted_reference pro_rata quotes range_reference remarks reported_away
        reported_lock_or_cross settled_events setup short_restriction sum tape terms_cache time timetable trade_count
        venue watch watched
    """.split()  # noqa: SIM905

    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.venue = setup.rules
        self.increments = setup.increments
        self.pro_rata = self.venue.options and setup.allocation == "pro-rata"
        self.time = setup.start
        self.fees = setup.fees
        self.sum = setup.sum
        self.bands: Bands | None = None
        self.short_restriction = False
        self.halted = False
        self.away = AwayMarkets(self.venue.round_lot)

        self.orders: dict[str, Order] = {}
        self.books = {side: BookSide(side) for side in Side}
        self.off_book: dict[str, Order] = {}
        """Live orders with no rank: queued, exposed, posted away, responses, and pegs without a price."""
        self.watch = {side: Watchlist(side) for side in Side}
        self.watched = 0
        """How many orders are in the two watchlists."""
        self.auctions = Auctions()
        self.auction_count = 0
        self.count = 0
        """The last serial number given out. Arrivals and timestamps share the sequence."""
        self.quotes: dict[str, tuple[int, MakerQuote]] = {}
        """Every market maker's quote by id, with its serial number."""
        self.last_quotes: dict[str, MakerQuote] = {}
        """Each market maker's latest quote, by its name in capitals."""
        self.ancestors: tuple[tuple[dict[str, Order], dict[str, tuple[int, MakerQuote]], int], ...] = ()
        """For a fork: each ancestor's `orders`, `quotes` and `count` at the fork. The past is looked up there."""
        self.tape: Tape = None
        self.trade_count = 0
        self.terms_cache: dict[tuple[Instruction, ...], Terms | Objection] = {}

        self.timetable = frozenset(time for hours in self.venue.hours.values() for time in hours)
        """The times at which the venue's sessions begin and end."""
        self.expiries: SortedDict[int, list[str]] = SortedDict()
        """The ids of the orders that expire at other times."""

        # What pegs, discretionary ranges and orders posted away were last priced from. While it stands, none can move.
        self.peg_reference: PegReference | None = None
        self.range_reference: tuple[int | None, int | None, Bands | None, int | None] | None = None
        self.posted_reference: tuple[int, Nbbo, Bands | None, bool] | None = None

        self.events: list[Event] = []
        """The events of the present command."""
        self.settled_events = 0
        """How many of those had happened when the book last came to rest."""
        self.remarks: list[Remark] = []
        """The remarks made so far on the order that is being handled."""
        self.reported_lock_or_cross = ""
        """The NBBO's condition as last reported: "locked", "crossed" or empty."""
        self.reported_away: dict[Side, int | None] = {BUY: None, SELL: None}
        """The away price that each side faced when the book last came to rest."""

    def order(self, order_id: str) -> Order | None:
        """The order or response with this id, live or done."""
        order = self.orders.get(order_id)
        if order is None:
            for orders, _, count in self.ancestors:
                if (found := orders.get(order_id)) is not None and found.arrival <= count:
                    return found
        return order

    def quote(self, quote_id: str) -> MakerQuote | None:
        """The market maker's quote with this id, live or done. Its sides are orders."""
        for _, quotes, count in (self.orders, self.quotes, self.count), *self.ancestors:
            if (found := quotes.get(quote_id)) is not None and found[0] <= count:
                return found[1]
        return None

    def id_used(self, name: str) -> bool:
        return self.order(name) is not None or self.quote(name) is not None

    def live_orders(self) -> Iterator[Order]:
        for book in self.books.values():
            yield from book.orders()
        yield from self.off_book.values()

    def best(self, side: Side, without: Mapping[int, int] = NOTHING, *, pegs: bool = True) -> int | None:
        """One side of the NBBO, leaving out our sizes `without`, and our displayed pegs unless `pegs`."""
        ours, away = self.books[side].quote(self.venue.round_lot, without, pegs=pegs), self.away.best[side]
        return away if ours is None else ours if away is None else side.best(ours, away)

    def nbbo(self, *, pegs: bool = True) -> Nbbo:
        return Nbbo(self.best(BUY, pegs=pegs), self.best(SELL, pegs=pegs))

    def fork(self, spare: Self | None = None) -> Self:
        """An independent copy. Its cost follows the live orders, not the length of the day.

        Given `spare`, an earlier fork, it copies only the price levels that differ and shares the rest with it.
        After that, changing either of the two spoils the other.
        """
        copied = copy(self)
        copied.off_book = {order_id: copy_order(order) for order_id, order in self.off_book.items()}
        copied.orders = dict(copied.off_book)
        copied.ancestors = ((self.orders, self.quotes, self.count), *self.ancestors)
        copied.quotes, copied.last_quotes = {}, dict(self.last_quotes)
        copied.books = {
            side: book.fork(copied.orders, spare.books[side] if spare else None) for side, book in self.books.items()
        }
        copied.watch = {side: watch.fork() for side, watch in self.watch.items()}
        copied.away = self.away.fork()
        copied.auctions = self.auctions.fork()
        copied.expiries = SortedDict((time, list(names)) for time, names in self.expiries.items())
        copied.events, copied.remarks = [], []
        return copied

    def next_count(self) -> int:
        self.count += 1
        return self.count

    def report(self, kind: Callable[..., Event], clause: Clause, *fields: object) -> None:
        """Add an event. `fields` are those that follow its time and rule."""
        self.events.append(kind(self.time, clause.rule, *fields, clause=clause))

    def remark(self, remark: Remark) -> None:
        """Report something that did not happen to the incoming order, and keep it for the later stages to read."""
        self.events.append(remark)
        self.remarks.append(remark)

    def refuse(self, objection: Objection, order_id: str = "") -> None:
        self.events.append(Refused(self.time, objection.rule, order_id, objection, clause=objection.clause))

    def park(self, order: Order, status: Status) -> None:
        """Keep an order live without a place on the book."""
        order.status = status
        self.off_book[order.id] = order

    def post_away(self, order: Order, market: str) -> None:
        self.park(order, Status.POSTED_AWAY)
        order.posted_at = market
        self._watch(order)

    def post(self, order: Order) -> None:
        """Put an order last in its queue, at the prices and shown size that it carries."""
        order.status = RESTING
        if order.rank is None:
            self.off_book[order.id] = order
        else:
            self.books[order.side].add(order, order.rank)
            if order.short and not order.shown_above_bid:
                self.books[order.side].levels[order.rank].tested_short = True
        terms = order.terms
        moves = order.waits_for or order.hold or terms.peg or terms.discretionary_range
        if moves or terms.triggers.away_lock or terms.triggers.own_lock:
            self._watch(order)

    def clear_hold_price(self, order: Order) -> None:
        """Stop watching the price that held a resting order, so that its backing off is reported only once."""
        assert order.hold is not None and order.rank is not None
        self.watch[order.side].remove(order)
        order.hold = replace(order.hold, price=None)
        self.watch[order.side].add(order)
        self.books[order.side].levels[order.rank].cached_version = None

    def amend(self, order: Order, terms: Terms, short: Short | None) -> None:
        """Give a live order other terms and marking where it stands. The watchlist indexes it by both."""
        if order.watched:
            self.watch[order.side].remove(order)
        order.terms, order.short = terms, short
        if short and order.status is RESTING and order.rank is not None:
            self.books[order.side].levels[order.rank].tested_short = True
        if order.watched:
            self.watch[order.side].add(order)

    def remove(self, order: Order) -> None:
        """Take a live order from wherever it is kept, and make it incoming again. It keeps its prices."""
        if order.status is RESTING and order.rank is not None:
            self.books[order.side].remove(order, order.rank)
        else:
            self.off_book.pop(order.id, None)
            if order.status is Status.EXPOSED:
                self.auctions.finished.append(order.id)
        if order.watched:
            self.watch[order.side].remove(order)
            self.watched -= 1
            order.watched = False
        order.status = INCOMING

    def resize(self, order: Order, qty: int, shown: int) -> None:
        """Change an order's open and displayed size where it stands."""
        index = None
        if order.status is RESTING and order.rank is not None:
            book = self.books[order.side]
            level = book.levels[order.rank]
            level.cached_version, index = None, level.index
            level.smallest_minimum = min(level.smallest_minimum, qty)
            book.change_shown(order, shown - order.shown)
        if index:
            index.remove(order)
        order.open, order.shown = qty, shown
        if index:
            index.add(order)

    def fill(self, order: Order, qty: int, *, shown_first: bool = False) -> None:
        """Count `qty` as filled. With `shown_first` it comes out of the displayed size before any reserve."""
        order.filled += qty
        if qty == order.open:
            self.close(order, FILLED)
        elif order.status is INCOMING and not order.shown:
            order.open -= qty
        else:
            left = order.open - qty
            self.resize(order, left, max(order.shown - qty, 0) if shown_first else min(order.shown, left))

    def report_trade(
        self, remover: Order, other: str, qty: int, price: int, clause: Clause, reserve: bool = False
    ) -> None:
        """Report a trade. The caller fills the orders."""
        buyer, seller = (remover.id, other) if remover.side is BUY else (other, remover.id)
        self.print_to_tape(
            Traded(
                self.time,
                clause.trade_rule or clause.rule,
                buyer,
                seller,
                qty,
                price,
                remover.id,
                self.fees,
                reserve,
                clause=clause,
            )
        )

    def print_to_tape(self, event: Traded | TradeChanged) -> None:
        self.events.append(event)
        self.tape = event, self.tape
        self.trade_count += type(event) is Traded

    def latest_trade(self, order_id: str) -> tuple[int, Traded] | None:
        """The number of an order's latest trade that has not been busted, and that trade at its present price."""
        tape, number = self.tape, self.trade_count
        changes: dict[int, TradeChanged] = {}
        while tape is not None:
            event, tape = tape
            if isinstance(event, TradeChanged):
                changes.setdefault(event.number, event)
                continue
            if order_id in (event.buyer, event.seller):
                if (change := changes.get(number)) is None:
                    return number, event
                if isinstance(change, Corrected):
                    return number, replace(event, price=change.new_price)
            number -= 1
        return None

    def cancel(self, order: Order, clause: Clause, against: int | None = None) -> None:
        self.events.append(Cancelled(self.time, clause.rule, order.id, order.side, order.open, against, clause=clause))
        self.close(order, CANCELLED)

    def close(self, order: Order, status: Status) -> None:
        """Finish an order, as filled or cancelled."""
        if order.status is RESTING and order.rank is not None and not order.watched:
            self.books[order.side].remove(order, order.rank)
        elif order.status is not INCOMING:
            self.remove(order)
        order.status = status
        order.open = order.shown = 0
        order.rank = order.display = None
        if order.discretion is not None:
            order.discretion = None

    def _watch(self, order: Order) -> None:
        self.watch[order.side].add(order)
        self.watched += 1
        order.watched = True
