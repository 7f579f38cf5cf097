"""Why a quote file could not be read."""

from collections.abc import Iterable
from typing import Literal

_LISTED = 12


class QuoteError(ValueError):
    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause if line is None else f"line {line}: {cause}")
        self.cause = cause
        self.line = line


class ChoiceNeeded(QuoteError):
    """A tape is one symbol on one day. `option` names the argument of `load` that takes one of `choices`."""

    def __init__(self, option: Literal["symbol", "date"], choices: Iterable[str], asked: str | None) -> None:
        self.option = option
        self.choices = tuple(sorted(choices))
        listed = ", ".join(map(excerpt, self.choices[:_LISTED]))
        if len(self.choices) > _LISTED:
            listed += f" and {len(self.choices) - _LISTED:,} more"
        if asked is None:
            super().__init__(f"there are quotes for several {option}s: {listed}")
        else:
            super().__init__(f"there are no quotes for the {option} {excerpt(asked)}, only for {listed}")


def excerpt(text: str) -> str:
    """A cell's text, short enough for a one-line message."""
    return repr(text if len(text) <= 40 else text[:39] + "…")
