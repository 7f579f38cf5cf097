"""Non-Displayed orders (EDGA Rule 11.6(e)(2))."""

from engine.book import Hold, HoldCause, Order, State, Terms
from engine.rules import order_entry, sliding
from engine.rules.answers import Barred, Prices
from engine.rules.hooks import hooks_of
from engine.rules.instruction import DISPLAY, Exclusion, InstructionRule
from engine.vocabulary import ORDER_ENTRY, Clause, Rule, RuleDefinition, Word, filed, house, published

HIDDEN = RuleDefinition(Rule.HIDDEN, "Non-displayed orders", equities=filed("EDGA Rule 11.6(e)(2)(A)"))
HIDDEN.note = """A hidden order trades on entry like any other, and its remainder rests unseen. It is no part of the \
NBBO.
House choice: it may rest locking an away quote."""
RESTS = HIDDEN.says()
LOCKS_AWAY = HIDDEN.says(
    "locks the {away:$} away {far}, which a hidden order is allowed to do", house("EDGA Rule 11.6(e)(2)(B)")
)

HIDDEN_LOCK = RuleDefinition(
    Rule.HIDDEN_LOCK, "A hidden order locks our book", equities=filed("EDGA Rule 11.6(e)(2)(B)(i)")
)
HIDDEN_LOCK.note = """A hidden order may reach our book and not trade, being Post Only or short of its minimum. It is \
ranked at the locking price if it can slide, and cancelled if not. A later order may trade with it ahead of the order \
that it locks.
Published: sliding is the default.
House choice: any re-pricing but Cancel Back counts as sliding."""
_LOCKS = HIDDEN_LOCK.says(
    "does not trade with the {far} ranked on our book at {against}. So {id} rests unseen at that price, "
    "which locks our book"
)
_SLIDES_TO_LOCK = HIDDEN_LOCK.says(
    "does not trade with the {far} ranked on our book at {against}, and may not cross it. "
    "So {id} slides back to that price, which locks our book"
)
_AS_A_SLIDE = HIDDEN_LOCK.says("{id} has Price Adjust, which counts as a slide instruction here", house())
_SLIDE_BY_DEFAULT = HIDDEN_LOCK.says("{id} has the Slide instruction by default", published(ORDER_ENTRY))
_NEEDS_A_SLIDE = HIDDEN_LOCK.says("a slide instruction lets {id} rest there, where Cancel Back would have cancelled it")
_MAY_NOT_LOCK = HIDDEN_LOCK.says(
    "because it does not trade with the {far} ranked on our book at {against}, and Cancel Back does not let it rest"
    " locking that {far}"
)

HIDDEN_CROSS = RuleDefinition(
    Rule.HIDDEN_CROSS, "A hidden order would cross an away quote", equities=filed("EDGA Rule 11.6(e)(2)(B)(ii)")
)
HIDDEN_CROSS.note = """A hidden order priced through an away quote is routed if it may be. Otherwise it is ranked at \
that quote, or cancelled if it may not slide."""
_SLIDES = HIDDEN_CROSS.says(
    "would cross the {against} away {far}. A hidden order may lock an away quote but not cross it, so {id} slides"
    " to that price"
).given(verb="slide")
_MAY_NOT_SLIDE = HIDDEN_CROSS.says(
    "because it would cross the {against} away {far}, and {word:name} does not let it slide"
)

HIDDEN_MOVE = RuleDefinition(Rule.HIDDEN_MOVE, "A hidden order follows the away quote", equities=house())
HIDDEN_MOVE.note = """When an away quote moves through a hidden order, the order goes back to that quote with a new \
timestamp, or is cancelled if it may not slide. It returns only with a multiple re-pricing instruction."""
_PULLED_BACK = HIDDEN_MOVE.says(
    "is crossed by the {against} away {far}. A hidden order may lock an away quote but not cross it, so {id} "
    "is moved to that price"
)
_MOVES = HIDDEN_MOVE.says("now has room to go {forward}, so {word:name} moves it")
_CROSSED = HIDDEN_MOVE.says("because the {against} away {far} has crossed it, and {word:name} does not let it slide")
STAYS = HIDDEN_MOVE.says(
    "it was re-priced, and it would move {forward} again only if it had Slide Multiple or Adjust Multiple"
)


WORDS = (
    InstructionRule(Word.HIDDEN, "Hidden", Terms(hidden=True), DISPLAY),
    InstructionRule(Word.ATTRIBUTABLE, "Attributable", tip="The feed names the participant."),
)
NEED_DISPLAY = (Word.RESERVE, Word.ATTRIBUTABLE)
EXCLUDES = (Exclusion((Word.HIDDEN, Word.MID_PEG, Word.MID_PEG_ALT), NEED_DISPLAY, order_entry.CONFLICT),)


def crossing_away(order: Order, away: int, *, at_rest: bool = False) -> Prices | Barred:
    """Paragraph (B)(ii): a hidden order may lock an away quote, but not cross it."""
    if order.terms.repricing in (Word.CANCEL_BACK, Word.SLIDE_LOCK_ONLY):
        return Barred((_CROSSED if at_rest else _MAY_NOT_SLIDE).given(word=order.terms.repricing), away)
    clause = _PULLED_BACK if at_rest else _SLIDES.plus(sliding.by_default(order))
    return Prices(away, None, clause, away, hold=Hold(HoldCause.AWAY_QUOTE, away, STAYS))


def meeting_our_book(order: Order, prices: Prices, locking: int) -> Prices | Barred:
    """Paragraph (B)(i): a hidden order locks or crosses a contra order that it could not trade with."""
    by_choice = hooks_of(order).removes or hooks_of(order).required_size
    if order.terms.cancel_back and (by_choice or prices.rank != locking):
        return Barred(_MAY_NOT_LOCK, locking)
    clause = _LOCKS if prices.rank == locking else _SLIDES_TO_LOCK
    if by_choice:
        by_default = None if order.terms.repricing in order.terms.words else _SLIDE_BY_DEFAULT
        clause = clause.plus(_AS_A_SLIDE if order.terms.adjusts else by_default).plus(_NEEDS_A_SLIDE)
    if prices.rank == locking:
        return Prices(locking, None, clause, locking, discretion=prices.discretion, hold=prices.hold)
    return held_by_our_book(locking, clause)


def held_by_our_book(price: int, clause: Clause) -> Prices:
    """The prices of a hidden order that a contra order at `price` keeps from its limit."""
    return Prices(price, None, clause, price, held_by_book=True, hold=Hold(HoldCause.OUR_BOOK, price, STAYS))


def forward(state: State, order: Order, target: int, away: int | None) -> Prices:
    """A hidden order's prices, as near to `target` as the away quote now allows."""
    return Prices(
        target if away is None else order.side.cap(target, away),
        None,
        _MOVES.given(word=order.terms.repricing),
        away,
        hold=Hold(HoldCause.AWAY_QUOTE, away, STAYS) if away and order.side.beyond(target, away) else None,
    )
