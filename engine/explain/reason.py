"""One line of Why."""

from enum import StrEnum

from msgspec import Struct

from engine.rulebook import ENTRIES
from engine.vocabulary.clauses import Clause
from engine.vocabulary.registry import Rule


class Stage(StrEnum):
    """The headings of Why, in order."""

    STANDING = "Where it stands"
    EARLIER = "Before it was changed"
    CHECKS = "Checks"
    BOOK = "Our book"
    AUCTION = "Auction"
    ROUTING = "Routing"
    RESTING = "Resting"
    LATER = "Later"
    QUEUE = "Queue"
    MOVES = "What moves it"
    TRADES_WITH = "Trades with"


class Reason(Struct, frozen=True):
    """A line under one heading, with the clause that it cites. `skipped` marks what did not happen."""

    stage: Stage
    text: str
    clause: Clause
    skipped: bool = False


def citing(rule: Rule) -> Clause:
    """A clause with no words, for a line that cites a rule as a whole."""
    return Clause(rule, "", ENTRIES[rule].options, ENTRIES[rule].equities)
