"""Checks the prices that any sentence names, such as "the 10.04 NBO" or "A's 10.04 offer", against the market."""

import re

from engine.vocabulary.prices import parse_price
from engine.vocabulary.side import BUY, SELL

_SIDES = {"bid": BUY, "offer": SELL, "NBB": BUY, "NBO": SELL, "upper": BUY, "lower": SELL}
_FOR_A_BID = {"near": "bid", "far": "offer", "NEAR": "NBB", "FAR": "NBO", "band": "upper", "a_near": "a bid"}
_FOR_A_BID |= {"back": "lower", "forward": "higher", "above": "above", "below": "below", "taker": "seller"}
_FOR_A_BID |= {"a_far": "an offer", "high": "high", "plus": "plus", "minus": "minus", "trader": "buyer"}
_PRICE = r"(?P<price>\d+\.\d+)"


def _national(market, subject, price, side):
    if price in (market.best(side), market.best(side, pegs=False)):
        return True
    return hasattr(subject, "also_best") and price in subject.also_best(side)


def _midpoint(market, subject, price):
    earlier = (
        subject.step.markets_until(subject.event) if hasattr(subject, "event") and price != market.midpoint else ()
    )
    return any(price == each.midpoint for each in (market, *earlier))


def _ours(market, subject, price, side):
    return any(price in (each.rank, each.display) for each in market.resting(side))


def _limit(market, subject, price, name):
    return price == (subject.order if name == "its" else market.order(name.removesuffix("'s"))).limit


_PHRASES = {
    rf"[Tt]he {_PRICE} (?P<side>NBB|NBO)\b": _national,
    rf"[Tt]he {_PRICE} away (?P<side>bid|offer)": lambda market, _, price, side: price == market.away(side),
    rf"(?P<name>[A-Z]\w*)'s (?:better |protected )?{_PRICE} (?P<side>bid|offer)": (
        lambda market, _, price, side, name: price == market.quote(name, side)
    ),
    rf"[Oo]ur (?:own |displayed |protected )*{_PRICE} (?P<side>bid|offer)": _ours,
    rf"[Tt]he {_PRICE} midpoint": _midpoint,
    rf"(?P<side>upper|lower) price band of {_PRICE}": lambda market, _, price, side: price == market.band(side),
    rf"(?P<name>[Ii]ts|[A-Z]\w*'s) {_PRICE} limit": _limit,
}
_COMPILED = [(re.compile(pattern), holds) for pattern, holds in _PHRASES.items()]
_ANY_PRICE = re.compile(_PRICE)


def wrong_figures(text, market, subject):
    """The first phrase in `text` that the market does not bear out."""
    order = getattr(subject, "order", None)
    if order and order.limit is None and re.search(rf"(\b[Ii]ts|{re.escape(order.id)}'s|order's) limit", text):
        return "it has no limit"
    for pattern, holds in _COMPILED if _ANY_PRICE.search(text) else ():
        for found in pattern.finditer(text):
            fields = found.groupdict()
            fields["price"] = parse_price(fields["price"])
            if "side" in fields:
                fields["side"] = _SIDES[fields["side"]]
            if fields.get("name") == "Its":
                fields["name"] = "its"
            if not holds(market, subject, **fields):
                return f"no such price: {found[0]}"
    return None


def wrong_side(fields, checked, side):
    """The first side word that is wrong for an order on `side`. A check that takes one answers for them all."""
    if side is None or _FOR_A_BID.keys() & set(checked):
        return None
    wrong = (name for name, word in _FOR_A_BID.items() if name in fields and (fields[name] == word) != (side is BUY))
    return next((f"wrong side: {fields[name]}" for name in wrong), None)
