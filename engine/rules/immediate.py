"""Immediate-or-cancel and fill-or-kill."""

from engine.book import Terms
from engine.rules import order_entry
from engine.rules.answers import Barred
from engine.rules.hooks import Hooks
from engine.rules.instruction import TIME_IN_FORCE, InstructionRule
from engine.vocabulary import ORDER_ENTRY, Rule, RuleDefinition, Word, house, published

IOC = RuleDefinition(Rule.IOC, "Immediate or cancel", published(ORDER_ENTRY), published(ORDER_ENTRY))
IOC.note = """An IOC trades what it can, may be routed, and never rests.
House choice: it is exposed in an auction by default."""
_NEVER_RESTS = IOC.says("because it is immediate-or-cancel, so what does not trade at once may not rest")
_IOC = Terms(immediate=_NEVER_RESTS)

FOK = RuleDefinition(Rule.FOK, "Fill or kill", published(ORDER_ENTRY), published(ORDER_ENTRY))
FOK.note = """A FOK trades in full at once, or is cancelled untouched. It is not exposed in an auction.
House choice: it is never routed. Hidden, reserve and exposed size count toward the fill."""
_KILLED = FOK.says("because it is fill-or-kill, and does not get its whole size here on arrival")
_TOO_LITTLE = FOK.says("{id} is fill-or-kill, and {gets} of its {size:,} here")
_UNROUTED = FOK.says("a fill-or-kill order is never routed", house())
FOK_NOT_EXPOSED = FOK.says("a fill-or-kill order cannot wait for an auction")
_FOK = Terms(
    immediate=_KILLED,
    unrouted=_UNROUTED,
    hooks=Hooks(required_size=lambda order: Barred(_TOO_LITTLE, size=order.open)),
)

WORDS = (
    InstructionRule(Word.IOC, "IOC", _IOC, TIME_IN_FORCE, tip="It trades what it can, and the rest is cancelled."),
    InstructionRule(
        Word.FOK,
        "FOK",
        _FOK,
        TIME_IN_FORCE,
        tip="It trades whole or not at all.",
        unroutable=order_entry.unroutable(_UNROUTED),
    ),
)
