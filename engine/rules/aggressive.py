"""Aggressive and Super Aggressive: a resting order is routed to an away quote that locks or crosses it."""

from engine.book import Order, State, Terms
from engine.rules import routing
from engine.rules.hooks import Hooks
from engine.rules.instruction import AGGRESSION, InstructionRule
from engine.vocabulary import ORDER_ENTRY, Clause, Rule, RuleDefinition, Word, house, published

AGGRESSIVE = RuleDefinition(
    Rule.AGGRESSIVE, "Aggressive re-routing", equities=published(ORDER_ENTRY, "EDGX Rule 11.8(b)(7)")
)
AGGRESSIVE.note = """A resting Aggressive or Super Aggressive order is routed to an away quote that locks or crosses \
it.
House choice: it routes before any other order is re-priced."""
_ROUTES = AGGRESSIVE.says(
    "the {away:$} away {far} {meets} {id}'s price, and a resting {kind:name} order is routed when that happens"
)

SUPER_AGGRESSIVE = RuleDefinition(Rule.SUPER_AGGRESSIVE, "Super Aggressive", equities=published(ORDER_ENTRY))
SUPER_AGGRESSIVE.note = """A Super Aggressive order routes as an Aggressive one does, and may also remove after it has \
posted.
House choice: it removes only against a displayed Post Only that locks it."""
_SWAPS = SUPER_AGGRESSIVE.says(
    "{other} is a Post Only that reaches {id}'s price but does not take {id}. {id} is Super Aggressive, so {id} "
    "takes {other} instead and counts as the remover of liquidity"
)
ONLY_DISPLAYED = SUPER_AGGRESSIVE.says(
    "{other} is Super Aggressive, but it takes only a Post Only that is displayed", house()
)


def _route_to_locking_quote(state: State, order: Order) -> None:
    while order.rank is not None and routing.routable(state, order):
        away = state.away.best[order.side.contra]
        if away is None or not order.side.reaches(order.rank, away):
            break
        if (market := routing.next_market(state, order, order.rank)) is None:
            break
        kind, meets = (
            Word.SUPER_AGGRESSIVE if Word.SUPER_AGGRESSIVE in order.terms.words else Word.AGGRESSIVE,
            "locks" if away == order.rank else "crosses",
        )
        routing.send(state, order, market, _ROUTES.given(kind=kind, away=away, meets=meets))


def _swaps(incoming: Order) -> Clause | None:
    return None if incoming.terms.hidden else _SWAPS


_ORDINARY = Terms(hooks=Hooks(on_away_lock=_route_to_locking_quote))
_SUPER = Terms(hooks=Hooks(on_away_lock=_route_to_locking_quote, swaps=_swaps))
WORDS = (
    InstructionRule(Word.AGGRESSIVE, "Aggressive", _ORDINARY, AGGRESSION, badge="AGG", needs_routing=True),
    InstructionRule(Word.SUPER_AGGRESSIVE, "Super aggressive", _SUPER, AGGRESSION, badge="SAGG", needs_routing=True),
)
