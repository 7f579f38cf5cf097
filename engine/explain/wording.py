"""Fills in a clause's template.

Its fields are the clause's own facts; {venue}; an objection's words as {0} and {1}, with its {amount} and {name}; what
the event supplies, which is {id} and any of {other}, {against}, {price}, {qty} and {size}; and the `SIDE_WORDS`.
"""

from collections.abc import Sequence
from itertools import zip_longest

from engine.vocabulary import templates
from engine.vocabulary.citations import Basis, Citation
from engine.vocabulary.clauses import Clause, Objection
from engine.vocabulary.instructions import Word
from engine.vocabulary.side import BUY, Side
from engine.vocabulary.templates import SIDE_WORDS, capitalised
from engine.vocabulary.venues import Venue


def words(clause: Clause, side: Side = BUY, given: Sequence[Word] = (), **supplied: object) -> str:
    """The clause alone, without the others that played a part."""
    facts = {**supplied, **dict(clause.facts)}
    side = own if isinstance(own := facts.get("side"), Side) else side
    return templates.fill(clause.says, given, {**SIDE_WORDS[side], **facts})


def with_asides(clause: Clause, venue: Venue, side: Side = BUY, **supplied: object) -> list[str]:
    """The clause's words, which may be empty, and then a sentence for each other clause that played a part.

    Such a sentence has its own stamp where that differs. The line's stamp is the first clause's, so if that is a house
    choice and is followed by a rule, it is marked where it stands too.
    """
    main, found = clause.citation(venue), [words(clause, side, (), **supplied)]
    others = [each for each in clause.also if each.says]
    for other, following in zip_longest(others, others[1:]):
        cited = other.citation(venue)
        as_main = cited == main or (main.basis is Basis.HOUSE and cited.basis is Basis.HOUSE and not cited.number)
        unstamped = other.echo or as_main or (following is not None and following.citation(venue) == cited)
        text = capitalised(words(other, side, (), **supplied))
        found.append(text if unstamped else f"{text} ({_stamp(cited, main)})")
    rules_follow = any(each.citation(venue).basis is not Basis.HOUSE for each in others)
    if found[0] and rules_follow and main.basis is Basis.HOUSE:
        found[0] += f" ({_stamp(main, main)})"
    return found


def told(clause: Clause, venue: Venue, side: Side = BUY, **supplied: object) -> str:
    """The clause and then the others that played a part, with no last full stop."""
    return sentences(*with_asides(clause, venue, side, **supplied))


def sentences(*texts: str) -> str:
    return ". ".join(filter(None, texts))


def reason(objection: Objection, venue: Venue) -> str:
    """A clause such as "its price must be in whole cents"."""
    facts = {"venue": venue.title, "amount": objection.amount, "name": objection.name}
    return sentences(
        words(objection.clause, BUY, objection.words, **facts), *map(capitalised, map(words, objection.clause.also))
    )


def _stamp(cited: Citation, main: Citation) -> str:
    return "a house choice" if cited.basis is Basis.HOUSE and cited.number in ("", main.number) else str(cited)
