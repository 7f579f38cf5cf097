"""Venues as data. A venue, before or after its amendment, only selects rules."""

from collections.abc import Callable

from msgspec import Struct
from msgspec.structs import replace

from engine.vocabulary.clock import HOUR, MINUTE
from engine.vocabulary.increments import EQUITIES, OPTION_CLASSES, Increments
from engine.vocabulary.instructions import CAPACITIES, FOR_PROGRAMS, Word
from engine.vocabulary.prices import CENT
from engine.vocabulary.settings import ALLOCATIONS, Fees, SumSettings, check_sum_increment
from engine.vocabulary.side import Side

EARLY, PRE_OPENING, OPEN, CLOSE, LATE = 7 * HOUR, 8 * HOUR, 9 * HOUR + 30 * MINUTE, 16 * HOUR, 20 * HOUR


class Venue(Struct, frozen=True, eq=False, kw_only=True):
    """An exchange's rules as data, before or after its amendment."""

    name: str
    title: str
    amendment: str
    amendment_title: str
    before: bool = False
    options: bool
    """Chooses rule numbers, words such as "contract", and the class settings. The flags below choose the rest."""
    words: frozenset[Word]
    """The instructions that the venue accepts."""
    hours: dict[Word, tuple[int, int]]
    """When each time in force starts and ends."""
    strategies: tuple[str, ...] = ()
    default_strategy: str
    repricing: Word
    round_lot: int
    maker_quotes: bool = False
    auction: bool = False
    halt_cancels: bool = False
    price_improving: bool = False
    post_only_removes: bool = False
    locked_book: bool = False
    """Hidden and slid interest may rest locked by a displayed order."""
    collar: bool = False
    self_help: bool = False
    price_tests: bool = False
    """The venue has the short sale price test and Limit Up-Limit Down."""
    posts_short_away: bool = False
    """A restricted short sale is still sent to a market where it will rest."""

    def unit(self, qty: int) -> str:
        return ("contract" if self.options else "share") + "s" * (qty != 1)


_OPTIONS_HOURS = dict.fromkeys((Word.DAY, Word.IOC, Word.FOK, Word.GTD), (OPEN, CLOSE))
_SUM_WORDS = (Word.NO_SUM, Word.SUM_ONLY)
_OPTIONS_WORDS = frozenset((*CAPACITIES, *_OPTIONS_HOURS, Word.BY, Word.BOOK_ONLY, Word.POST_ONLY, Word.ISO)).union(
    (Word.ADJUST, Word.ADJUST_MULTIPLE, Word.CANCEL_BACK, Word.THEN_POST, Word.THEN_CANCEL, Word.STP, *FOR_PROGRAMS)
)
_EDGX_OPTIONS = Venue(
    name="edgx-options",
    title="EDGX Options",
    amendment="sum",
    amendment_title="SUM",
    options=True,
    words=_OPTIONS_WORDS.union(_SUM_WORDS),
    hours=_OPTIONS_HOURS,
    default_strategy="ROUX",
    repricing=Word.ADJUST,
    round_lot=1,
    maker_quotes=True,
    halt_cancels=True,
    auction=True,
)

_EQUITIES_WORDS = frozenset(Word).difference(_SUM_WORDS, (Word.NDS, Word.MDO))
_BZX = Venue(
    name="bzx",
    title="BZX",
    amendment="rolf",
    amendment_title="ROLF's removal",
    options=False,
    words=_EQUITIES_WORDS,
    hours={
        **dict.fromkeys((Word.IOC, Word.FOK, Word.GTX, Word.GTD), (EARLY, LATE)),
        **dict.fromkeys((Word.PTX, Word.PTD), (PRE_OPENING, LATE)),
        Word.DAY: (EARLY, CLOSE),
        Word.PRE: (PRE_OPENING, CLOSE),
        Word.RHO: (OPEN, CLOSE),
    },
    strategies=("ROUT", "ROUX", "ROUZ", "RDOT", "RDOX", "INET"),
    default_strategy="ROUT",
    repricing=Word.SLIDE,
    round_lot=100,
    post_only_removes=True,
    locked_book=True,
    collar=True,
    self_help=True,
    price_tests=True,
)
_EDGX = replace(
    _BZX,
    name="edgx",
    title="EDGX",
    amendment="nds",
    amendment_title="NDS",
    posts_short_away=True,
    words=_EQUITIES_WORDS | {Word.NDS},
)
_EDGA = replace(
    _BZX,
    name="edga",
    title="EDGA",
    amendment="hidden-mdo",
    amendment_title="hidden MDOs",
    posts_short_away=True,
    words=_EQUITIES_WORDS | {Word.MDO},
)

VENUES = {venue.name: venue for venue in (_EDGX_OPTIONS, _EDGX, _EDGA, _BZX)}
FORMER_VENUES = {
    venue.name: replace(venue, before=True)
    for venue in (
        replace(
            _EDGX_OPTIONS,
            words=_OPTIONS_WORDS.union((Word.SLIDE, Word.SLIDE_MULTIPLE, Word.SLIDE_LOCK_ONLY)),
            repricing=Word.SLIDE,
            auction=False,
            price_improving=True,
        ),
        replace(_EDGX, words=_EQUITIES_WORDS),
        _EDGA,
        replace(_BZX, strategies=(*_BZX.strategies, "ROLF")),
    )
}
ALL_VENUES = (*VENUES.values(), *FORMER_VENUES.values())


def venue_title(venue: Venue) -> str:
    return f"{venue.title} {'before' if venue.before else 'after'} {venue.amendment_title}"


def version_title(venue: Venue) -> str:
    """For a reader who may not know the amendment by name."""
    return f"{venue.title} ({'before' if venue.before else 'after'} its amendment)"


def venues_that(offers: Callable[[Venue], bool]) -> list[str]:
    """The titles of the venues that have something. One that has it on only one side of its amendment comes last."""
    titles = []
    for name, venue in VENUES.items():
        having = [version for version in (venue, FORMER_VENUES[name]) if offers(version)]
        if having:
            titles.append(venue.title if len(having) == 2 else version_title(having[0]))
    return sorted(titles, key=lambda title: title.endswith(")"))


class Setup(Struct, frozen=True):
    """Everything that is fixed before the first command: a scenario's header."""

    venue: str
    before: bool = False
    start: int = 10 * HOUR
    option_class: str = "penny"
    sum: SumSettings = SumSettings()
    fees: Fees = Fees()
    symbol: str = "DEMO"
    allocation: str = "pro-rata"
    """How an options class shares a trade among the orders at one price."""
    sum_increment: int = CENT
    """The step between the prices at which an auction may be answered."""

    def __post_init__(self) -> None:
        if self.venue not in VENUES:
            raise ValueError(f"unknown venue '{self.venue}': the venues are {', '.join(VENUES)}")
        if self.option_class not in OPTION_CLASSES:
            raise ValueError(f"unknown increments '{self.option_class}': use {', '.join(OPTION_CLASSES)}")
        if self.allocation not in ALLOCATIONS:
            raise ValueError(f"unknown allocation '{self.allocation}': use {', '.join(ALLOCATIONS)}")
        check_sum_increment(self.sum_increment)

    def response_price(self, side: Side, price: int) -> int:
        """The nearest valid response price that is `price` or better for an exposed order on `side`. Zero if none."""
        return price - side.sign * (side.sign * price % self.sum_increment)

    @property
    def rules(self) -> Venue:
        return (FORMER_VENUES if self.before else VENUES)[self.venue]

    @property
    def increments(self) -> Increments:
        return OPTION_CLASSES[self.option_class] if self.rules.options else EQUITIES
