"""Which away markets an order may go to: a routing strategy, or one named destination."""

from msgspec.structs import replace

from engine.book import Strategy, Terms
from engine.rules import order_entry, post_to_away, rolf, routing
from engine.rules.hooks import Hooks
from engine.rules.instruction import ROUTE, InstructionRule, Kind, Value
from engine.vocabulary import (
    FORMER_VENUES,
    OPEN,
    RELEASE_96973,
    Clause,
    Objection,
    Rule,
    RuleDefinition,
    Template,
    Venue,
    Word,
    house,
    listed,
    published,
)

_NAMED = "EDGX Rule 11.8(b)(7)"

DESTINATION_ON_OPEN = RuleDefinition(Rule.DESTINATION_ON_OPEN, "Destination-on-Open", equities=house(_NAMED))
DESTINATION_ON_OPEN.note = """The order waits until 9:30 and takes the named market's quote. What is left enters here. \
Sent later, it does so at once."""
_AT_THE_OPEN = DESTINATION_ON_OPEN.says("it was sent with Destination-on-Open, so it waits for regular hours to begin")
_NOW_OPEN = DESTINATION_ON_OPEN.says("regular hours have begun")
_TO_DESTINATION = routing.ROUTING.says("{id} was sent with {strategy} as its destination", house(_NAMED))
_NOT_DESTINATION = routing.ROUTING.says("its only destination is {strategy}", house(_NAMED))
_STAYS_THERE = Template("the {strategy} strategy leaves any unfilled size resting there")
_RDOT_STAYS = post_to_away.POST_TO_AWAY.says(_STAYS_THERE, published(RELEASE_96973))
_STAYS = post_to_away.POST_TO_AWAY.says(_STAYS_THERE, house())


def _strategy(name: str, *, dark: bool = False, market: str | None = None, stays: Clause | None = None) -> Terms:
    displayed = market is None and name != "ROUZ"
    places = listed(["dark venues"] * dark + ["displayed quotes"] * displayed + ([market] if market else []))
    there, elsewhere = (each.given(strategy=name, places=places) for each in (routing.GOES_THERE, routing.ELSEWHERE))
    strategy = Strategy(name, there, elsewhere, dark, displayed, market)
    return replace(
        post_to_away.terms(market, stays.given(strategy=name)) if market and stays else Terms(), strategy=strategy
    )


STRATEGIES = {
    "ROUT": _strategy("ROUT", dark=True),
    "ROUX": _strategy("ROUX"),
    "ROUZ": _strategy("ROUZ", dark=True),
    "RDOT": _strategy("RDOT", dark=True, market="NYSE", stays=_RDOT_STAYS),
    "RDOX": _strategy("RDOX", market="NYSE", stays=_STAYS),
    "INET": _strategy("INET", market="NASDAQ", stays=_STAYS),
    "ROLF": rolf.TERMS,
}


def _offered(venue: Venue, name: str) -> Objection | None:
    if name in venue.strategies:
        return None
    if name in FORMER_VENUES[venue.name].strategies:
        return rolf.WITHDRAWN.about(name=name)
    return order_entry.not_simulated(
        "strategy_not_here", f"{name} routing", lambda other: name in other.strategies
    ).about(name=name)


def _to(market: str) -> Strategy:
    return Strategy(
        market, _TO_DESTINATION.given(strategy=market), _NOT_DESTINATION.given(strategy=market), market=market
    )


def _destination(market: str) -> Terms:
    return Terms(strategy=_to(market), named_markets=(market,))


def _on_open(market: str) -> Terms:
    strategy = replace(_to(market), why_queued=_AT_THE_OPEN, why_released=_NOW_OPEN)
    hooks = Hooks(explain_taking=routing.explain_coming_back)
    return Terms(strategy=strategy, opens=OPEN, bypass_book=True, named_markets=(market,), hooks=hooks)


_STRATEGY = Value(Kind.CHOICE, "Routing strategy", "ROUT", tuple(STRATEGIES), _offered)
_MARKET = Value(Kind.MARKET, "Destination", "NYSE")
WORDS = (
    InstructionRule(Word.ROUTE, "Strategy", STRATEGIES.__getitem__, ROUTE, _STRATEGY, needs_routing=True),
    InstructionRule(Word.DESTINATION, "Destination", _destination, ROUTE, _MARKET, needs_routing=True),
    InstructionRule(Word.DESTINATION_ON_OPEN, "Destination on open", _on_open, ROUTE, _MARKET, needs_routing=True),
)
