"""Finds the plain order that would trade with a given one, by sending orders to forks of the real exchange."""

from itertools import accumulate, takewhile

from msgspec import Struct

from engine.book.order import Order, Status
from engine.events import Event, Exposed, Repriced, Routed, Traded, orders_in
from engine.exchange import Exchange
from engine.rules import allocation, min_qty
from engine.vocabulary.commands import At, NewOrder
from engine.vocabulary.increments import OPTION_CLASSES
from engine.vocabulary.limits import MAX_QUANTITY
from engine.vocabulary.prices import MAX_PRICE
from engine.vocabulary.side import BUY

PROBE = "?"
"""An id that no scenario can use."""

_MOST_SIZES, _MOST_PRICES = 16, 32


class Trial(Struct, frozen=True):
    """One order sent to a fork. `before` is what happened to it up to `trade`, its first with the target."""

    request: NewOrder
    before: list[Event]
    trade: Traded | None
    after: list[Event]
    target_move: Repriced | None
    """The last time that the target moved, up to that trade."""
    other_route: Routed | None
    """The first route of an order on the same side whose auction ended meanwhile."""
    changed_first: bool
    """Whether any order moved, or was exposed, before that trade."""


class Prober:
    """Searches prices and sizes for the order that would trade with `target`."""

    def __init__(self, exchange: Exchange, target: Order) -> None:
        self._exchange, self._target, self._side = exchange, target, target.side
        self._grid = OPTION_CLASSES["all-penny"] if exchange.venue.price_improving else exchange.increments
        self._farthest = self._grid.fine if self._side is BUY else MAX_PRICE
        self._spare: Exchange | None = None
        self._trials: dict[tuple[int, int], Trial] = {}
        self._used_up: set[int] = set()
        """Sizes that were filled before they reached the target, and so would be at any more aggressive price."""

    def find(self) -> Trial | None:
        """The least aggressive price that works, and then the least size; None if there is no such order."""
        if self._target.status not in (Status.RESTING, Status.EXPOSED):
            return None
        failed = None
        for price in self._prices():
            if (found := self._any_size(price)) is not None:
                return self._least_size(found if failed is None else self._least_price(failed, found))
            failed = price
        return None

    def most_aggressive(self) -> Trial:
        """The largest and most aggressive order, whose fate shows why none trades."""
        return self._send(self._farthest, MAX_QUANTITY)

    def _send(self, price: int, qty: int) -> Trial:
        if (price, qty) not in self._trials:
            twin = self._spare = self._exchange.fork(self._spare)
            request = NewOrder(PROBE, self._side.contra, qty, price)
            happened = twin.submit(request)
            if PROBE in twin.auctions:
                happened += twin.submit(At(twin.auctions[PROBE].ends))
            own = [event for event in happened if PROBE in orders_in(event)]
            trade = next(
                (each for each in own if isinstance(each, Traded) and self._target.id in orders_in(each)), None
            )
            earlier = list(takewhile(lambda each: each is not trade, happened))
            before = [event for event in earlier if PROBE in orders_in(event)]
            moved = self._last_move(earlier)
            routes = (each for each in earlier if isinstance(each, Routed))
            rivals = self._exchange.auctions.sides[request.side].ids
            route = next((each for each in routes if each.order in rivals), None)
            # A peg that stays ahead of the order is caught only where the range of valid prices ends.
            real = trade and not (trade.price == self._farthest != self._target.limit and self._last_move(happened))
            changed = any(isinstance(each, Repriced | Exposed) for each in earlier)
            self._trials[price, qty] = Trial(
                request, before, trade if real else None, own[len(before) + 1 :], moved, route, changed
            )
        return self._trials[price, qty]

    def _last_move(self, happened: list[Event]) -> Repriced | None:
        moves = (each for each in reversed(happened) if isinstance(each, Repriced))
        return next((each for each in moves if each.order == self._target.id), None)

    def _prices(self) -> list[int]:
        """Each price at which the answer can change, least aggressive first, and last of all the most aggressive."""
        exchange, target, side, grid = self._exchange, self._target, self._side, self._grid
        settled = target.rank is not None and not self._unsettled()
        first = (
            (target.discretion or target.rank or 0)
            if settled
            else side.cap(target.reach, MAX_PRICE if side is BUY else grid.fine)
        )
        quotes = (quote.price for market in exchange.away.markets.values() if (quote := market.quote(side)))
        marks = [
            first,
            target.rank,
            target.display,
            target.discretion,
            exchange.collar(side),
            *exchange.nbbo(),
            *quotes,
        ]
        if not settled and (far := exchange.best(side.contra)):
            # Once the order has taken a quote, a peg may follow the midpoint that is left.
            marks += [(near + far) // 2 for near in filter(None, (*marks[4:], exchange.books[side].quote()))]
        prices = {step(side, mark) for mark in filter(None, marks) for step in (grid.within, grid.behind)}
        usable = (price for price in {*prices, self._farthest} if 0 < price <= MAX_PRICE and side.reaches(first, price))
        ordered = sorted(usable, key=lambda price: -side.sign * price)
        # Of many markets' prices only the nearest are tried in turn, and the rest are searched by halves.
        return ordered[:_MOST_PRICES] + ordered[_MOST_PRICES:][-1:]

    def _unsettled(self) -> bool:
        """Whether the order itself may move the target, or start a wait in which something else does."""
        exchange = self._exchange
        return bool(exchange.auctions) or (
            self._target.terms.peg is not None and exchange.nbbo(pegs=False).condition != "NORMAL"
        )

    def _any_size(self, price: int) -> Trial | None:
        largest = self._send(price, MAX_QUANTITY)
        if largest.trade is not None:
            return largest
        # A smaller order may succeed by leaving in place a quote that the target needs, or by fitting an auction.
        sizes = [0, *accumulate(event.qty for event in largest.before if isinstance(event, Traded))]
        trials = (
            self._send(price, size + extra)
            for size in sizes[:_MOST_SIZES]
            for extra in {0, _minimum(self._target)}
            if 0 < size + extra < MAX_QUANTITY and size + extra not in self._used_up
        )
        for trial in trials:
            if trial.trade:
                return trial
            if sum(event.qty for event in trial.before if isinstance(event, Traded)) == trial.request.qty:
                self._used_up.add(trial.request.qty)
        return None

    def _least_price(self, failed: int, found: Trial) -> Trial:
        """Between two marks, a more aggressive price does all that a less aggressive one does."""
        side, grid = self._side, self._grid
        works = found.request.price or 0
        middle = grid.ahead(side, works)
        while middle != failed and middle != works:
            if (trial := self._any_size(middle)) is None:
                failed = middle
            else:
                found, works = trial, middle
            middle = grid.within(side, (failed + works) // 2)
            middle = grid.ahead(side, works) if middle == works else middle
        return found

    def _least_size(self, found: Trial) -> Trial:
        price, fails = found.request.price or 0, 0
        # The estimate is nearly always right, and then two more trials prove it.
        for size in (estimate := self._estimate(found)), estimate - 1:
            if fails < size < found.request.qty:
                trial = self._send(price, size)
                found, fails = (trial, fails) if trial.trade else (found, size)
        while found.request.qty - fails > 1:
            trial = self._send(price, size := min((fails + found.request.qty) // 2, 2 * fails + 1))
            found, fails = (trial, fails) if trial.trade else (found, size)
        return found

    def _estimate(self, found: Trial) -> int:
        """Works back from the target through all that trades first. An order with a minimum lets a small one by."""
        exchange, target = self._exchange, self._target
        trades = [(event, orders_in(event)) for event in found.before if isinstance(event, Traded)]
        size, level = _minimum(target), []
        if exchange.pro_rata and target.rank is not None:
            level = exchange.queue_at(target.side, target.rank)
            size = allocation.first_share(level, target)
        shared = {order.id for order in level}
        for trade, parties in reversed(trades):
            other = next((exchange.order(name) for name in parties if name != PROBE), None)
            if other is None or (other.id not in shared and size >= _minimum(other)):
                size += trade.qty
        return size


def _minimum(order: Order) -> int:
    return min_qty.minimum(order) or 1
