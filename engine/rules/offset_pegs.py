"""Primary Peg and Market Peg: one side of the NBBO, plus an offset."""

from engine.book import Nbbo, Order, State, Terms, Tier, Triggers
from engine.rules import order_entry, pegs, post_only
from engine.rules.answers import Prices
from engine.rules.hooks import Hooks, Peg
from engine.rules.instruction import PEG, Exclusion, InstructionRule, Kind, Value
from engine.vocabulary import (
    MAX_PRICE,
    OPEN,
    ORDER_ENTRY,
    SIDE_WORDS,
    Objection,
    Rule,
    RuleDefinition,
    Side,
    Template,
    Word,
    format_price,
    house,
    locks_or_crosses,
    published,
)

PRIMARY_PEG = RuleDefinition(Rule.PRIMARY_PEG, "Primary Peg", equities=published(ORDER_ENTRY))
PRIMARY_PEG.note = """A Primary Peg follows its own side of the NBBO, plus its offset. A bid is rounded down, and \
capped by its limit. A displayed one with an offset keeps to regular hours.
House choice: it follows the NBBO without our displayed pegs, with a new timestamp at each move. It is displayed by \
default. A displayed one may have no offset toward the other side, and steps an increment back from a lock. A hidden \
one may lock an away quote, and queues behind hidden limit orders. It has no rank while its side is missing or the \
NBBO is crossed."""
_AGGRESSIVE_OFFSET = PRIMARY_PEG.objection(
    "offset",
    "its offset would price it {above} the {NEAR}, and a Primary Peg may do that only if it is hidden",
    house(),
)
_REGULAR_HOURS_ONLY = PRIMARY_PEG.objection(
    "offset_hours",
    "a displayed Primary Peg with an offset may trade only in regular hours. It must be Regular Hours Only (RHO), or "
    "a Day order sent from 09:30",
)
_NOT_PEGGED = PRIMARY_PEG.objection("offset", "'offset' needs a Primary Peg or a Market Peg", house()).about(
    Word.OFFSET
)

MARKET_PEG = RuleDefinition(Rule.MARKET_PEG, "Market Peg", equities=published(ORDER_ENTRY))
MARKET_PEG.note = """A Market Peg follows the other side of the NBBO, plus its offset. A bid is rounded down, and \
capped by its limit.
House choice: it is always hidden, and follows, queues and loses its rank as a hidden Primary Peg does. It may lock an \
away quote, and is held there. An IOC or FOK is priced once, on arrival."""


_PEGGED = Template("is pegged to the {against} {quote}{offset}")
_AT_LIMIT = Template("follows the {against} {quote}{offset}, but its limit keeps it {below} that")
_LOCKS = Template(
    "would cross the {against} away {far}. A hidden peg may lock an away quote but not cross it, so {id} goes to that "
    "price"
)
_STEPS_BACK = Template("would {meets} {whose} {against} {far}, so it goes to the next increment {below} that price")
_CANNOT_HOLD = Template(
    "a displayed peg does not count in the {NEAR} that it follows, so {id} could not stay at {was:$}"
)
_MISSING = Template("has no {quote} to peg to")
_CROSSED = Template("cannot peg to a crossed NBBO")
_UNROUTED = Template("a {peg} is never routed")


class _OffsetPeg:
    """One of the two pegs. With `far` it follows the other side of the NBBO."""

    def __init__(self, rule: RuleDefinition, *, far: bool) -> None:
        self._far, self._title, self._cites = far, rule.title, rule.says()
        self._pegged, self._at_limit = rule.says(_PEGGED), rule.says(_AT_LIMIT)
        self._locks, self._steps_back = rule.says(_LOCKS, house()), rule.says(_STEPS_BACK, house())
        self._missing, self._crossed = rule.says(_MISSING, house()), rule.says(_CROSSED, house())
        self._cannot_hold = rule.says(_CANNOT_HOLD, house())
        self._unrouted = rule.says(_UNROUTED).given(peg=rule.title)

    def prices(self, state: State, order: Order, nbbo: Nbbo) -> Prices:
        side, increments, hidden = order.side, state.increments, order.terms.hidden
        best, away = nbbo.on(side.contra if self._far else side), state.away.best[side.contra]
        quote = SIDE_WORDS[side]["FAR" if self._far else "NEAR"]
        if best is None or nbbo.crossed:
            return Prices(None, None, self._missing.given(quote=quote) if best is None else self._crossed)
        offset = pegs.offset_of(order.terms)
        peg = increments.within(side, min(max(best + offset, 1), MAX_PRICE))
        rank = side.cap(peg, order.reach)
        if hidden and away is not None and side.beyond(rank, away):
            return Prices(away, None, self._locks, away)
        ours = None if hidden else post_only.barrier(state, order, rank)
        for whose, price in ("our own", ours), ("the away", away):
            if not hidden and price is not None and side.reaches(rank, price):
                back = increments.behind(side, price)
                return Prices(
                    back, back, self._steps_back.given(whose=whose, meets=locks_or_crosses(rank, price)), price
                )
        words = f" {'plus' if offset > 0 else 'minus'} {format_price(abs(offset))}" if offset else ""
        words += ", rounded to an increment" * (peg == rank != best + offset)
        clause = (self._pegged if peg == rank else self._at_limit).given(quote=quote, offset=words)
        if pegs.was_left_alone(state, order, best):
            clause = clause.plus(self._cannot_hold.given(was=order.display))
        return Prices(rank, None if hidden else rank, clause, best)

    def declare(self, word: Word, badge: str) -> InstructionRule:
        terms = Terms(
            peg=word,
            hidden=self._far,
            tier=Tier.PEGGED,
            unrouted=self._unrouted,
            triggers=Triggers(own_side_only=not self._far),
            hooks=Hooks(check_entry=_check_offset, peg=Peg(self.prices, self._cites, repegs_on_entry=self._far)),
        )
        return InstructionRule(
            word, self._title, terms, PEG, badge=badge, unroutable=order_entry.unroutable(self._unrouted)
        )


def _check_offset(state: State, side: Side, limit: int | None, terms: Terms) -> Objection | None:
    if terms.hidden or not (offset := pegs.offset_of(terms)):
        return None
    if side.sign * offset > 0:
        return _AGGRESSIVE_OFFSET.given(side=side)
    is_day = terms.words.isdisjoint(state.venue.hours.keys() - {Word.DAY})
    return None if Word.RHO in terms.words or (is_day and state.time >= OPEN) else _REGULAR_HOURS_ONLY


_PEGS = (Word.PRIMARY_PEG, Word.MARKET_PEG)
WORDS = (
    _OffsetPeg(PRIMARY_PEG, far=False).declare(Word.PRIMARY_PEG, "PPEG"),
    _OffsetPeg(MARKET_PEG, far=True).declare(Word.MARKET_PEG, "MPEG"),
    InstructionRule(
        Word.OFFSET,
        "Offset",
        lambda offset: Terms(triggers=Triggers(peg_offset=abs(offset))),
        takes=Value(Kind.SIGNED_AMOUNT, "Offset", "0.00"),
        tip="Added to the price that the peg follows: -0.01 is a cent lower, for a bid or an offer.",
        check=lambda terms, venue: None if terms.peg in _PEGS else _NOT_PEGGED,
    ),
)
EXCLUDES = (
    Exclusion((Word.MARKET_PEG,), (Word.RESERVE, Word.ATTRIBUTABLE), order_entry.CONFLICT),
    Exclusion(_PEGS, (Word.ISO,), order_entry.CONFLICT),
)
