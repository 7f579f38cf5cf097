"""Limit Up-Limit Down."""

from engine.book import State
from engine.vocabulary import BANDS_PLAN, BUY, Bands, Clause, Rule, RuleDefinition, Side, house, published

_NUMBER = "EDGA Rule 11.10(a)(3)"

BANDS = RuleDefinition(Rule.BANDS, "Limit Up-Limit Down", equities=published(BANDS_PLAN, _NUMBER))
BANDS.note = """Nothing trades above the upper band or below the lower one, as the Limit Up-Limit Down Plan requires.
House choice: routed orders keep to the bands too."""
SET = BANDS.echo()
BEYOND = BANDS.says("nothing may trade {above} the {band} price band of {limit:$}")

BAND_PRICE = RuleDefinition(Rule.BAND_PRICE, "Re-pricing to a band", equities=house(_NUMBER))
BAND_PRICE.note = """A bid above the upper band is moved to the band, or cancelled if it has Cancel Back. It follows a \
widening band only with a multiple re-pricing instruction."""
HELD = BAND_PRICE.says("may not be priced {above} the {band} price band, so it is held at the band").given(
    verb="stop at the band"
)
CANCELLED_BACK = BAND_PRICE.says(
    "because it would be {above} the {band} price band of {against}, and Cancel Back does not let it be re-priced"
)
STAYS = BAND_PRICE.says(
    "a price band re-priced it, and on our book it would move {forward} again only if it had Slide Multiple or "
    "Adjust Multiple"
)
HOLDS_IT_TOO = BAND_PRICE.says("even without that, the {band} price band of {limit:$} would have had the same result")
CUTS_FIRST = BAND_PRICE.says(
    "it would only lock, and not cross, because the {band} price band of {limit:$} caps its price"
)
STILL_HELD = BAND_PRICE.says("the {band} price band of {limit:$} keeps it from going {forward}")


def limit(bands: Bands, side: Side) -> int:
    return bands.upper if side is BUY else bands.lower


def breached(state: State, side: Side, price: int) -> int | None:
    """The price that an order at `price` must come back to, if that is beyond its band."""
    if state.bands is None or not side.beyond(price, band := limit(state.bands, side)):
        return None
    return state.increments.within(side, band)


def outside(bands: Bands, price: int) -> Clause | None:
    beyond = (
        BEYOND.given(side=side, limit=limit(bands, side)) for side in Side if side.beyond(price, limit(bands, side))
    )
    return next(beyond, None)
