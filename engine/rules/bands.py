"""Limit Up-Limit Down."""

from engine.commands import Bands
from engine.side import BUY, Side
from engine.state import State


def limit(bands: Bands, side: Side) -> int:
    return bands.upper if side is BUY else bands.lower


def breached(x: State, side: Side, price: int) -> int | None:
    """The price that an order at `price` must come back to, if that is beyond its band."""
    if x.bands is None or not side.beyond(price, band := limit(x.bands, side)):
        return None
    return x.increments.within(side, band)


def contain(bands: Bands | None, price: int) -> bool:
    return bands is None or bands.lower <= price <= bands.upper
