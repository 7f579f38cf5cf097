"""An order and its status."""

from enum import Enum, StrEnum, auto

from msgspec import Struct

from engine.book.terms import Terms
from engine.vocabulary.clauses import Clause
from engine.vocabulary.registry import Rule
from engine.vocabulary.side import Short, Side


class Status(StrEnum):
    """Where an order is in its life. `PENDING` is a queued order, or a response that waits in an auction."""

    INCOMING = "incoming"
    RESTING = "resting"
    PENDING = "pending"
    EXPOSED = "exposed"
    POSTED_AWAY = "posted-away"
    FILLED = "filled"
    CANCELLED = "cancelled"
    REJECTED = "rejected"


INCOMING, RESTING, FILLED, CANCELLED = Status.INCOMING, Status.RESTING, Status.FILLED, Status.CANCELLED
DONE = frozenset((FILLED, CANCELLED, Status.REJECTED))


class HoldCause(Enum):
    """What can keep an order from resting at its limit."""

    AWAY_QUOTE = auto()
    BAND = auto()
    PRICE_TEST = auto()
    OUR_BOOK = auto()


class Hold(Struct, frozen=True, gc=False):
    """The price that keeps an order from its limit, kept so that we can report when that price backs off."""

    cause: HoldCause
    price: int | None
    """None once that report has been made."""
    why_it_stays: Clause
    """The reason given if the price backs off and the order does not follow."""


class Order(Struct, gc=False, eq=False):
    """An order or an auction response, live or done. It is read-only outside the engine."""

    id: str
    side: Side
    open: int
    limit: int | None
    terms: Terms
    short: Short | None
    arrival: int
    """A serial number, taken on entry and at each replace that loses priority."""
    stamp: int
    """Time priority: a lower stamp trades first."""
    entered: int
    """The size at that arrival."""
    status: Status = INCOMING
    rank: int | None = None
    """The price at which the order queues and trades."""
    display: int | None = None
    """The price that the market sees."""
    discretion: int | None = None
    """The farthest price beyond the rank at which the order may trade."""
    shown: int = 0
    filled: int = 0
    cause: Clause | None = None
    """The clause that gave the order its present prices."""
    responds_to: str | None = None
    moves_to: int | None = None
    """Where an order that moves only once will go."""
    waits_for: int | None = None
    """The order cannot move toward its limit until the away quote is beyond this price."""
    held_by_book: bool = False
    """The order is ranked short of its own price, at that of a contra order that it could not trade with."""
    rank_given_up: int | None = None
    """The rank that a slid order gave up to a Post Only."""
    displaced_by: tuple[str, int] | None = None
    """The id and arrival of that Post Only. It is kept when a later move makes the order forget the rank."""
    swept: int | None = None
    """For an ISO: the `AwayMarkets.version` of the contra quote that its sender swept."""
    shown_above_bid: bool | None = None
    """For a short sale: whether it was first displayed above the NBB."""
    hold: Hold | None = None
    watched: bool = False
    """The order is in its side's watchlist."""
    posted_at: str | None = None
    posted_price: int | None = None
    barred_away: tuple[int, Rule] | None = None
    """For an order posted away: a quote there that it may not take, and the rule that bars it. It is reported once."""

    @property
    def reach(self) -> int:
        """The limit, or for a market order a price that reaches every other."""
        return self.side.unlimited if self.limit is None else self.limit

    @property
    def depends_on_our_book(self) -> bool:
        """Whether our own contra orders, and not only quotes and bands, can keep the order from moving forward."""
        return self.held_by_book or self.displaced_by is not None or self.terms.triggers.own_book
