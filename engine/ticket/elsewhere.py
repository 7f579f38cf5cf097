"""The instructions that a venue lacks, and where they are to be found."""

from functools import cache
from typing import NamedTuple

from engine.ticket.questions import Answer, questions
from engine.vocabulary.venues import ALL_VENUES, Venue, venues_that


class Elsewhere(NamedTuple):
    """An answer that only another venue, or the other side of this one's amendment, can give."""

    question: str
    answer: Answer
    where: str
    """The nearest place that has it, such as "before SUM" or "on EDGA"."""
    everywhere: str


@cache
def elsewhere(venue: Venue) -> tuple[Elsewhere, ...]:
    found: dict[object, Elsewhere] = {}
    for other in sorted(ALL_VENUES, key=lambda each: each.name != venue.name):
        for key, (question, answer) in _offered(other).items():
            if key not in _offered(venue) and key not in found:
                everywhere = ", ".join(venues_that(lambda each, key=key: key in _offered(each)))  # type: ignore[misc]
                here = f"{'before' if other.before else 'after'} {other.amendment_title}"
                found[key] = Elsewhere(
                    question, answer, here if other.name == venue.name else f"on {everywhere}", everywhere
                )
    return tuple(found.values())


@cache
def _offered(venue: Venue) -> dict[object, tuple[str, Answer]]:
    """Each answer that is not a default, with its question's name, by what it would send."""
    return {
        (answer.word, answer.choice, answer.short, answer.at_market): (question.name, answer)
        for question in questions(venue).values()
        for answer in question.answers[1:]
    }
