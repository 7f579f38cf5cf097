"""Non-Displayed Swap (EDGX Rule 11.6(n)(7))."""

from engine.book import Terms
from engine.rules import order_entry
from engine.rules.hooks import Hooks
from engine.rules.instruction import InstructionRule
from engine.vocabulary import VENUES, Rule, RuleDefinition, Word, filed

NDS = RuleDefinition(Rule.NDS, "Non-Displayed Swap", equities=filed("EDGX Rule 11.6(n)(7)"))
NDS.note = """When a Post Only would rest locking a hidden NDS order, the two trade, and the NDS order is the remover. \
It is never routed.
Published: it passes older hidden orders without NDS. It never passes a displayed order, so one at that price blocks \
the swap.
House choice: it also passes a slid order."""
_SWAPS = NDS.says(
    "{other} is a Post Only that would have rested at {id}'s price. {id} has Non-Displayed Swap, so {id} takes "
    "{other} instead and counts as the remover of liquidity"
)
_UNROUTED = NDS.says("an order with Non-Displayed Swap is never routed")
_NEEDS_HIDDEN = NDS.objection("needs_hidden", "'{0}' needs a hidden or midpoint order").about(Word.NDS)
_NOT_YET = order_entry.amended(
    "not_here",
    "EDGX has no Non-Displayed Swap before the amendment that added it",
    filed("EDGX Rule 11.6(n), before its amendment"),
    lambda venue: Word.NDS in venue.words,
)


WORDS = (
    InstructionRule(
        Word.NDS,
        "NDS",
        Terms(unrouted=_UNROUTED, hooks=Hooks(swaps=lambda incoming: _SWAPS)),
        tip="Non-Displayed Swap: a hidden order removes against a Post Only that locks it.",
        badge="NDS",
        unroutable=order_entry.unroutable(_UNROUTED, Rule.NDS),
        amended=lambda venue: _NOT_YET if Word.NDS in VENUES[venue.name].words else None,
        check=lambda terms, venue: None if terms.hidden else _NEEDS_HIDDEN,
    ),
)
