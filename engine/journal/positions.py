"""Each participant's position, profit and fees. Money is in the same units as prices."""

from bisect import bisect_left
from collections import defaultdict

from msgspec import Struct

from engine.events import Traded
from engine.journal.timeline import Timeline
from engine.side import BUY
from engine.state import State

SHARES_PER_CONTRACT = 100


class Position(Struct):
    bought: int = 0
    sold: int = 0
    cash: int = 0
    fees: int = 0
    """Paid, less rebates earned."""

    @property
    def net(self) -> int:
        return self.bought - self.sold


def fee(trade: Traded, order_id: str) -> int:
    """What one party pays; a rebate is negative. A routed fill is charged like any other removal."""
    return trade.qty * (trade.fees.take if order_id == trade.remover else -trade.fees.rebate)


class Positions:
    """Follows a timeline's cursor, counting only the trades that it has passed over."""

    def __init__(self, timeline: Timeline) -> None:
        self._timeline = timeline
        self._multiplier = SHARES_PER_CONTRACT if timeline.exchange.venue.options else 1
        self._held: defaultdict[str, Position] = defaultdict(Position)
        self._trades: list[Traded] = []
        self._parties: list[str | None] = []

    def now(self) -> dict[str, Position]:
        record, x = self._timeline.record, self._timeline.exchange
        count = bisect_left(record.trades, self._timeline.event_count)
        counted = self._trades
        # A trade that is no longer the same object belongs to an abandoned line.
        while counted and (len(counted) > count or counted[-1] is not record.events[record.trades[len(counted) - 1]]):
            seller, buyer = self._parties.pop(), self._parties.pop()
            self._count(counted.pop(), buyer, seller, -1)
        for index in record.trades[len(counted) : count]:
            trade = record.events[index]
            assert isinstance(trade, Traded)
            buyer, seller = _participant(x, trade.buyer), _participant(x, trade.seller)
            counted.append(trade)
            self._parties += buyer, seller
            self._count(trade, buyer, seller, 1)
        return {name: held for name, held in sorted(self._held.items()) if held.bought or held.sold}

    def mark(self) -> int:
        """The midpoint of the NBBO, or the last trade's price if there is no midpoint."""
        return self._timeline.exchange.nbbo().midpoint(BUY) or (self._trades[-1].price if self._trades else 0)

    def profit(self, position: Position) -> int:
        """Before fees, with what is still held valued at the mark."""
        return position.cash + position.net * self.mark() * self._multiplier

    def _count(self, trade: Traded, buyer: str | None, seller: str | None, sign: int) -> None:
        qty, money = sign * trade.qty, sign * trade.qty * trade.price * self._multiplier
        if buyer is not None:
            held = self._held[buyer]
            held.bought, held.cash, held.fees = (
                held.bought + qty,
                held.cash - money,
                held.fees + sign * fee(trade, trade.buyer),
            )
        if seller is not None:
            held = self._held[seller]
            held.sold, held.cash, held.fees = (
                held.sold + qty,
                held.cash + money,
                held.fees + sign * fee(trade, trade.seller),
            )


def _participant(x: State, order_id: str) -> str | None:
    order = x.order(order_id)
    return None if order is None else order.terms.participant.upper()
