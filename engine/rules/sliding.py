"""Display-price sliding (former Rule 21.1(h))."""

from engine.book import Hold, HoldCause, Order, State, Terms
from engine.rules import order_entry
from engine.rules.answers import Barred, Prices
from engine.rules.instruction import REPRICING, InstructionRule
from engine.vocabulary import (
    CENT,
    ORDER_ENTRY,
    SLIDING_REPORT,
    Clause,
    Rule,
    RuleDefinition,
    Word,
    filed,
    house,
    locks_or_crosses,
    published,
)

_EQUITIES = "EDGA Rule 11.6(l)(1)"
_SLID = {"verb": "slide"}

SLIDE = RuleDefinition(
    Rule.SLIDE, "Display-price sliding", filed("Former Rule 21.1(h)(1)"), published(SLIDING_REPORT, _EQUITIES)
)
SLIDE.note = """A bid that would lock or cross the away offer is ranked at that offer, and shown one increment under \
it. This is the default on equities, and was on options until the SUM amendment."""
_SLIDES = SLIDE.says("would {meets} the {against} away {far}, so it slides").given(**_SLID)
_BY_DEFAULT = SLIDE.says(
    "sliding is the default here", filed("Former Rule 21.1(h)(1)"), published(ORDER_ENTRY, _EQUITIES)
)
_REMOVED = order_entry.amended(
    "not_here",
    "the SUM amendment removed display-price sliding",
    filed("Rule 21.1(h), Reserved"),
    lambda venue: Word.SLIDE in venue.words,
)

SLIDE_LOCK_ONLY = RuleDefinition(
    Rule.SLIDE_LOCK_ONLY,
    "Slide only to avoid a lock",
    filed("Former Rule 21.1(h)(1)"),
    published(ORDER_ENTRY, _EQUITIES),
)
SLIDE_LOCK_ONLY.note = """The order slides if it would lock the away quote, and is cancelled if it would cross it."""
_CROSSES = SLIDE_LOCK_ONLY.says(
    "because it would cross the {against} away {far}. Slide Lock Only slides an order that would lock, but not "
    "one that would cross"
)

SLIDE_DISPLAY = RuleDefinition(
    Rule.SLIDE_DISPLAY, "A slid order is displayed", filed("Former Rule 21.1(h)(2)"), house(_EQUITIES)
)
SLIDE_DISPLAY.note = """When the away quote backs off, a slid order is shown at its rank with a new timestamp. This \
happens once. Slid orders keep their order of receipt, and move before Price Adjust orders."""
_STOPS_SHORT = SLIDE_DISPLAY.says(
    "{id} has no instruction, such as Slide Multiple, to take it on toward its {limit:$} limit",
    filed("Former Rule 21.1(h)(3)"),
    house(_EQUITIES),
)
_SHOWS = SLIDE_DISPLAY.says("would no longer lock an away {far}, so it may now be shown at its rank")
_ONCE = SLIDE_DISPLAY.says(
    "a slid order moves toward its limit only once, to be shown at its rank. This one has no instruction, such as "
    "Slide Multiple, to take it farther",
    filed("Former Rule 21.1(h)(3)"),
    house(_EQUITIES),
)

SLIDE_RANK_DROP = RuleDefinition(
    Rule.SLIDE_RANK_DROP,
    "A slid order's rank drops",
    filed("Former Rule 21.1(h)(2)"),
    published(SLIDING_REPORT, _EQUITIES),
)
SLIDE_RANK_DROP.note = """If an away quote reaches a slid order's displayed price, its rank drops to that price. It \
keeps its place there, and only multiple sliding moves it again.
House choice: on equities, all but the drop itself."""
_DROPS = SLIDE_RANK_DROP.says(
    "is displayed at a price that the {against} away {far} now {meets}. So {id}'s rank moves back to its displayed"
    " price"
)
_GIVES_WAY = SLIDE_RANK_DROP.says(
    "is ranked {above} the {against} away {far}, so its rank is moved back to that price", house()
).given(**_SLID)
_DROPPED = SLIDE_RANK_DROP.says(
    "its rank moved back to its displayed price when an away quote reached that price. It has no instruction, such "
    "as Slide Multiple, to win the old rank back",
    filed("Former Rule 21.1(h)(3)"),
    house(_EQUITIES),
)

SLIDE_MULTIPLE = RuleDefinition(
    Rule.SLIDE_MULTIPLE, "Multiple sliding", filed("Former Rule 21.1(h)(3)"), house(_EQUITIES)
)
SLIDE_MULTIPLE.note = """Each time the away quote backs off, the order is ranked and shown as near to its limit as it \
may be.
House choice: it trades with our book on the way."""
_AGAIN = SLIDE_MULTIPLE.says("now has room to go {forward}, so Slide Multiple moves it")

SLIDE_POST_ONLY = RuleDefinition(
    Rule.SLIDE_POST_ONLY, "A Post Only meets a slid order", filed("Former Rule 21.1(h)(4)")
)
SLIDE_POST_ONLY.note = """When a Post Only is displayed at a slid order's rank, the slid order gives up one cent of \
rank, in any class. It stays there, even if the away quote backs off, until nothing is displayed against it at that \
price."""
_GIVES_UP_RANK = SLIDE_POST_ONLY.says(
    "was ranked at {against}, where a Post Only is now displayed on the other side. So {id}'s rank moves one cent "
    "{back}"
)
_REGAINS_RANK = SLIDE_POST_ONLY.says("gets its rank back, since we no longer display any {far} at {against}").given(
    **_SLID
)
WAS_BLOCKED = SLIDE_POST_ONLY.says(
    "was kept from {lost:$} by our own displayed {far}. That {far} has gone, so {id} can move {forward}"
)
WAITS_FOR_RANK = SLIDE_POST_ONLY.says("it gets its {rank:$} rank back only when we display no {far} there")

ODD_LOT = RuleDefinition(Rule.ODD_LOT, "A crossed odd lot slides", equities=house())
ODD_LOT.note = """Less than 100 shares is not a protected quote. If an away market crosses our displayed orders and \
they come to less, they slide."""
UNPROTECTED = ODD_LOT.says(
    "is crossed by the {against} away {far}. We display fewer than 100 shares {above} that price, too few to be a"
    " protected quote, so {id} slides"
).given(**_SLID)


def _word(word: Word, label: str) -> InstructionRule:
    terms = Terms(repricing=word)
    return InstructionRule(word, label, terms, REPRICING, amended=lambda venue: _REMOVED)


WORDS = (
    _word(Word.SLIDE, "Slide"),
    _word(Word.SLIDE_MULTIPLE, "Slide multiple"),
    _word(Word.SLIDE_LOCK_ONLY, "Slide lock only"),
)
SLIDES = tuple(each.word for each in WORDS)


def on_entry(state: State, order: Order, target: int, away: int) -> Prices | Barred:
    """Paragraph (1): ranked at the locking price, displayed one increment back."""
    if order.terms.repricing is Word.SLIDE_LOCK_ONLY and target != away:
        return Barred(_CROSSES, away)
    return slid(state, order, away, _SLIDES.given(meets=locks_or_crosses(target, away)).plus(by_default(order)))


def by_default(order: Order) -> Clause | None:
    """The clause to add if the order was sent with no re-pricing instruction."""
    return None if order.terms.repricing in order.terms.words else _BY_DEFAULT


def slid(state: State, order: Order, away: int, clause: Clause) -> Prices:
    return Prices(
        away,
        state.increments.behind(order.side, away),
        clause,
        away,
        moves_to=away,
        hold=Hold(HoldCause.AWAY_QUOTE, away, _ONCE),
    )


def forward(state: State, order: Order, target: int, away: int | None) -> Prices:
    """Paragraphs (2) and (3): as near to `target` as the away quote now allows."""
    clause = _AGAIN if order.terms.multiple else _SHOWS
    if away is not None and order.side.reaches(target, away):
        return slid(state, order, away, clause)
    if clause is _SHOWS and order.limit not in (None, target):
        clause = clause.plus(_STOPS_SHORT.given(limit=order.limit))
    hold = Hold(HoldCause.AWAY_QUOTE, away if away and order.side.reaches(order.reach, away) else None, _ONCE)
    return Prices(target, state.increments.within(order.side, target), clause, away, hold=hold)


def pulled_back(order: Order, display: int, away: int) -> Prices:
    """Paragraph (2): the away quote crosses the rank. If it reaches the display too, the rank drops to that."""
    if order.side.reaches(display, away):
        return Prices(
            display,
            display,
            _DROPS.given(meets="locks" if display == away else "crosses"),
            away,
            keeps_priority=True,
            hold=Hold(HoldCause.AWAY_QUOTE, away, _DROPPED),
        )
    return Prices(away, display, _GIVES_WAY, away, moves_to=away, keeps_priority=True)


def give_up_rank(order: Order, post_only: Order, locking: int) -> Prices:
    """Paragraph (4): a Post Only is displayed at this order's rank, which backs off one cent."""
    order.displaced_by = post_only.id, post_only.arrival
    return Prices(
        locking - order.side.sign * CENT,
        order.display,
        _GIVES_UP_RANK,
        locking,
        moves_to=locking,
        rank_given_up=locking,
        keeps_priority=True,
        hold=Hold(HoldCause.AWAY_QUOTE, locking, WAITS_FOR_RANK.given(rank=locking)),
    )


def displayed_against(state: State, order: Order, locking: int) -> bool:
    """Paragraph (4): whether a contra order is still displayed at the rank that the order gave up."""
    displayed = state.books[order.side.contra].quote()
    return displayed is not None and order.side.reaches(locking, displayed)


def regain_rank(order: Order, locking: int) -> Prices:
    return Prices(locking, order.display, _REGAINS_RANK, locking, moves_to=locking, keeps_priority=True)


def short_of_displacer(state: State, order: Order, target: int) -> int:
    """The nearest to `target` that stays a cent behind the Post Only to which the order gave up its rank."""
    if order.displaced_by is None:
        return target
    name, arrival = order.displaced_by
    post_only = state.order(name)
    if post_only is None or post_only.arrival != arrival or post_only.display is None:
        return target
    return order.side.cap(target, post_only.display - order.side.sign * CENT)
