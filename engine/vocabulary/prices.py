"""Prices are whole millionths of a dollar, which holds the midpoint of any two quotes exactly."""

import re
from functools import lru_cache

from engine.vocabulary.limits import MAX_DOLLARS

DOLLAR = 1_000_000
CENT = DOLLAR // 100
MAX_PRICE = MAX_DOLLARS * DOLLAR

_DECIMAL = re.compile(r"\$?(?=\.?[0-9])([0-9]*|[1-9][0-9]{0,2}(?:,[0-9]{3})+(?=\.))(?:\.([0-9]*))?")


@lru_cache(maxsize=4096)
def parse_price(text: str) -> int:
    """Read an exact decimal such as `$1.05`. Raises ValueError with the cause."""
    found = _DECIMAL.fullmatch(text)
    if found is None:
        hint = "write the decimals after a point" if "," in text else "write one like 1.05"
        raise ValueError(f"'{text}' is not a price: {hint}")
    dollars, fraction = found[1].replace(",", "").lstrip("0"), (found[2] or "").rstrip("0")
    if len(fraction) > 6:
        raise ValueError(f"the price {text} has more than 6 decimals")
    if len(dollars) > 12 or (price := int(dollars + fraction.ljust(6, "0"))) > MAX_PRICE:
        raise ValueError(f"the price {text} is above the limit of {MAX_DOLLARS:,}")
    return price


def format_price(price: int | None, decimals: int = 2) -> str:
    """The exact price, with at least `decimals` places."""
    if price is None:
        return "none"
    dollars, fraction = divmod(abs(price), DOLLAR)
    return f"{'-' if price < 0 else ''}{dollars}.{f'{fraction:06}'.rstrip('0').ljust(decimals, '0')}"


def average_price(total: int, qty: int) -> int:
    """`total` is size times price, summed. From $1.00 the result is to the nearest hundredth of a cent."""
    unit = CENT // 100 if total >= qty * DOLLAR else 1
    return (2 * total + qty * unit) // (2 * qty * unit) * unit
