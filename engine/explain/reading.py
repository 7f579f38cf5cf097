"""The ticket's order in words: what it is, whether it is routed, and what becomes of the rest."""

from engine import rulebook
from engine.book.order import Status
from engine.exchange import Exchange
from engine.rules import hours
from engine.vocabulary import BUY, DOLLAR, Instruction, Word
from engine.vocabulary.commands import NewOrder
from engine.vocabulary.templates import Template
from engine.vocabulary.venues import Setup, Venue

_READING = Template("A {kind} order for {qty:,} {unit}. {what}")
_PATH = Template("It {routing}, and {rest}.")
_RESTRICTED = Template(
    "Under the restriction, a short sale is not routed to take a bid, and on arrival it trades only above the NBB."
)
_RESTRICTED_HERE = Template("It is never routed. Under the restriction, on arrival it trades only above the NBB.")
_ROUTABLE = Template("may be routed")
_UNROUTED = Template("is never routed")
_NEVER_RESTS = Template("never rests")
_RESTS_IF_STOPPED = Template("rests only if a price band or the short sale restriction stops it")
_RESTS_AWAY = Template("what is left rests at {market}")
_FOLLOWS = Template("takes its price from the NBBO")
_UNSEEN = Template("what is left rests unseen")
_IGNORES_AWAY = Template("ignores away quotes")
_IN_PART = Template("what is left rests with only {shown:,} showing")
_DISPLAYED = Template("what is left rests on our book")
_NEVER_REPRICED = Template("what is left rests on our book, or is cancelled if it would need re-pricing")
_SLIDES = Template("slides if it would lock or cross an away quote")
_SLIDES_TO_A_LOCK = Template("slides if it would lock an away quote, but is cancelled if it would cross one")
_ADJUSTS = Template("is price adjusted if it would lock or cross an away quote")
_CANCELS = Template("is cancelled if it would lock or cross an away quote")


def describe(
    venue: Venue,
    kind: str,
    qty: int,
    instructions: tuple[Instruction, ...],
    *,
    at_market: bool,
    restricted: bool = False,
) -> str:
    """`restricted` is for a short sale while the restriction is on."""
    routable = rulebook.resolve(instructions, venue).strategy
    if restricted:
        what = _RESTRICTED() if routable else _RESTRICTED_HERE()
    else:
        what = _PATH(routing=_ROUTABLE() if routable else _UNROUTED(), rest=_the_rest(venue, instructions, at_market))
    return _READING(kind=kind, qty=qty, unit=venue.unit(qty), what=what)


def _the_rest(venue: Venue, instructions: tuple[Instruction, ...], at_market: bool) -> str:
    terms = rulebook.resolve(instructions, venue)
    if terms.immediate:
        return _NEVER_RESTS()
    if terms.peg:
        return _FOLLOWS()
    # An empty market shows what the order does after routing, whichever instruction or strategy decides that.
    empty = Exchange(Setup(venue.name, venue.before, start=terms.opens))
    empty.submit(NewOrder("B", BUY, 1, DOLLAR, instructions))
    trial = empty.orders["B"]
    if trial.status is Status.CANCELLED:
        return _NEVER_RESTS()
    if at_market:
        for_the_day = venue.price_tests and hours.time_in_force(terms) is Word.DAY
        return _RESTS_IF_STOPPED() if for_the_day else _NEVER_RESTS()
    if trial.posted_at:
        return _RESTS_AWAY(market=trial.posted_at)
    if terms.hidden:
        return _UNSEEN()
    if terms.reserve:
        return _IN_PART(shown=terms.reserve)
    if Word.ISO in terms.words:
        return _IGNORES_AWAY()
    if terms.strategy:
        return _NEVER_REPRICED() if terms.cancel_back else _DISPLAYED()
    if terms.repricing is Word.SLIDE_LOCK_ONLY:
        return _SLIDES_TO_A_LOCK()
    return (_CANCELS if terms.cancel_back else _ADJUSTS if terms.adjusts else _SLIDES)()
