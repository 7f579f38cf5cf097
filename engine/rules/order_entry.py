"""What any order must be to get in: its size, its price, and instructions that the venue has and that agree."""

from collections.abc import Callable

from msgspec.structs import replace

from engine.book import DEFAULT_PARTICIPANT, Terms
from engine.rules.instruction import EXCLUSIVE, InstructionRule, Kind, Value
from engine.vocabulary import (
    MAX_DOLLARS,
    MAX_QUANTITY,
    Clause,
    Objection,
    Rule,
    RuleDefinition,
    Source,
    Template,
    Venue,
    Word,
    filed,
    house,
    listed,
    venues_that,
)
from engine.vocabulary.venues import version_title

MATCHING = filed("Rule 21.8"), filed("EDGA Rule 11.10(a)(4)")
REMAINDER = filed("Rule 21.8"), filed("EDGA Rule 11.10(a)", "BZX Rule 11.13")
"""The sources for trading with the book, and for resting or being cancelled afterwards."""

ENTRY = RuleDefinition(
    Rule.ENTRY, "Order entry", filed("Rule 21.9(a)(1)"), filed("EDGA Rule 11.10(a)", "BZX Rule 11.13")
)
ENTRY.note = """An order first trades with our book, as far as it can without passing a better away price. What is \
left may be exposed (options), then routed, and last rests or is cancelled.
House choice: the checks on size and price."""
ACCEPTED = ENTRY.echo()
NOTHING_IN_REACH = ENTRY.says("when {id} arrived, our book had no {far} that it could reach", *MATCHING)
NOTHING_ON_RELEASE = ENTRY.says("when {id} left the queue, our book had no {far} that it could reach", *MATCHING)
NOTHING_ON_REPLACE = ENTRY.says("when {id} entered again, our book had no {far} that it could reach", *MATCHING)
ID_USED = ENTRY.objection("id_used", "that id has been used already", house())
BAD_QUANTITY = ENTRY.objection("quantity", f"the quantity must be from 1 to {MAX_QUANTITY:,}", house())
BAD_PRICE = ENTRY.objection("price", f"it needs a price above zero and no more than {MAX_DOLLARS:,}", house())

INCREMENT = RuleDefinition(Rule.INCREMENT, "Price increments", house(), house())
INCREMENT.note = """A limit must be a whole number of increments. Equities step by $0.01, or $0.0001 under $1.00. \
Under $3.00 and from $3.00, options step by 0.01 and 0.05 in a penny class, by 0.05 and 0.10 in a nickel class, and by \
0.01 in an all-penny class.
Filed: since the SUM amendment, an options price between increments is rejected."""
OFF_INCREMENT = INCREMENT.objection(
    "increment", "the price asked, {asked:$}, is not a multiple of {amount:$}, the increment at that price"
)

INSTRUCTIONS = RuleDefinition(Rule.INSTRUCTIONS, "Instructions that do not combine", house(), house())
INSTRUCTIONS.note = """An order is rejected if its instructions contradict each other, such as two times in force, a \
Post Only that cannot rest, or hidden with reserve.
Filed: Book Only and Post Only take no routing instruction.
Published: Post to Away needs a limit."""
CONFLICT = INSTRUCTIONS.objection(*EXCLUSIVE)
TWICE = INSTRUCTIONS.objection("exclusive", "'{0}' is given twice, with different values")
BAD_VALUE = INSTRUCTIONS.objection("value", "'{0}' needs a valid value")
_UNROUTABLE = Template("'{1}' is for an order that can be routed, and an order with '{0}' is never routed")
NEEDS_LIMIT = INSTRUCTIONS.objection("needs_limit", "'{0}' needs a limit price")

NOT_ON_VENUE = RuleDefinition(Rule.NOT_ON_VENUE, "Not offered on this venue", house(), house())
NOT_ON_VENUE.note = """An instruction that this simulator does not give the venue is rejected. The real venues have \
since spread NDS and the MDO, and EDGX Options has had reserve, minimum quantity and the Aggressive instructions.
Filed: NDS, hidden MDOs and SUM came with their amendments. ROLF and options sliding went with theirs."""
_NOT_HERE = NOT_ON_VENUE.says("{what} is not simulated on {venue}. You can try that feature on {elsewhere}")
_REJECTED_THERE_TOO = NOT_ON_VENUE.echo(
    "but {version} would reject this order too, because '{one}' cannot go with '{other}'"
)

WORDS = (
    InstructionRule(
        Word.BY,
        "Participant",
        lambda name: Terms(participant=name),
        takes=Value(Kind.NAME, "Participant", DEFAULT_PARTICIPANT),
        tip="Who trades. Positions are kept by this name.",
    ),
)


def not_simulated(reason: str, what: str, has: Callable[[Venue], bool]) -> Objection:
    return _NOT_HERE.given(what=what, elsewhere=listed(venues_that(has), "or")).as_objection(reason)


def amended(reason: str, text: str, source: Source, has: Callable[[Venue], bool]) -> Objection:
    """The rejection of something that the venue's amendment brought or removed."""
    return NOT_ON_VENUE.objection(reason, text + ". You can try that feature on {elsewhere}", source).given(
        elsewhere=listed(venues_that(has), "or")
    )


def rejected_on_both_sides(objection: Objection, conflict: Objection, version: Venue) -> Objection:
    """Adds that the `version` of the venue which has an instruction would not take this order either."""
    one, other = conflict.words
    aside = _REJECTED_THERE_TOO.given(version=version_title(version), one=one, other=other)
    return replace(objection, clause=objection.clause.plus(aside if one != other else None))


def no_price_tests(word: str) -> Objection:
    return not_simulated("no_price_tests", f"'{word}'", lambda venue: venue.price_tests).about(name=word)


def unroutable(why: Clause, rule: Rule = Rule.INSTRUCTIONS) -> Objection:
    """The rejection of a routing instruction on an order that is never routed."""
    return replace(why, rule=rule, says=_UNROUTABLE).as_objection("unroutable")
