"""The wording of everything that the product says about a market."""

import re
from collections.abc import Callable, Mapping, Sequence
from string import Formatter
from typing import Any, Self

from engine.vocabulary.clock import SECOND, format_time
from engine.vocabulary.prices import format_price
from engine.vocabulary.side import BUY, SELL

_SIDE_WORDS = {
    "near": ("bid", "offer"),
    "far": ("offer", "bid"),
    "NEAR": ("NBB", "NBO"),
    "FAR": ("NBO", "NBB"),
    "band": ("upper", "lower"),
    "back": ("lower", "higher"),
    "forward": ("higher", "lower"),
    "falls": ("falls", "rises"),
    "taker": ("seller", "buyer"),
    "a_near": ("a bid", "an offer"),
    "a_far": ("an offer", "a bid"),
    "above": ("above", "below"),
    "below": ("below", "above"),
    "high": ("high", "low"),
    "plus": ("plus", "minus"),
    "minus": ("minus", "plus"),
    "trader": ("buyer", "seller"),
}
SIDE_WORDS = {side: {name: pair[side is SELL] for name, pair in _SIDE_WORDS.items()} for side in (BUY, SELL)}
"""The fields that a template gets from its `side`. For a bid, {near} is "bid" and {FAR} is "NBO"."""

_SENTENCE_START = re.compile(r"(?:^|\. )[a-z]")


def _period(duration: int) -> str:
    amount, unit = (duration, "millisecond") if duration % SECOND else (duration // SECOND, "second")
    return f"one {unit}" if amount == 1 else f"{amount:,} {unit}s"


def _name(word: str) -> str:
    if "-on-" in word:
        return word.title().replace("On", "on")
    return word.upper() if len(word) == 3 and word != "day" else word.replace("-", " ").title()


_FORMATS: dict[str, Callable[[Any], str]] = {"$": format_price, "time": format_time, "period": _period, "name": _name}

TEMPLATES: list["Template"] = []
"""Every template that has been declared."""


class _Formatter(Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        return _FORMATS[format_spec](value) if format_spec in _FORMATS else str(format(value, format_spec))


class Template(str):
    """A sentence or phrase with fields, declared as a module's constant and called to fill them in.

    `{x:$}` formats a price, `{x:time}` a time of day, `{x:period}` a duration and `{x:name}` an instruction's word.
    The tests go through `TEMPLATES`, and fail for any whose claim is not checked: see docs/invariants.md.
    """

    def __new__(cls, text: str) -> Self:
        template = super().__new__(cls, text)
        if text:
            TEMPLATES.append(template)
        return template

    def __call__(self, /, *words: object, **fields: Any) -> str:
        return fill(self, words, {**SIDE_WORDS[fields.get("side", BUY)], **fields})


def fill(template: str, words: Sequence[object], fields: Mapping[str, object]) -> str:
    return _Formatter().vformat(template, words, fields)


def as_sentence(text: str) -> str:
    return f"{capitalised(text)}."


def capitalised(text: str) -> str:
    return _SENTENCE_START.sub(lambda found: found[0].upper(), text)


def listed(items: Sequence[str], word: str = "and") -> str:
    """Join names into a phrase, as in "A, B and C"."""
    return f" {word} ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))
