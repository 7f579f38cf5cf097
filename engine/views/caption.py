"""The words under the ladder: the event in view, or the events that decided how an action ended."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from engine import events
from engine.history.timeline import Timeline
from engine.views.lookups import statement_of
from engine.views.scene import Scene
from engine.views.story import EventKind, StoryEvent, story_of
from engine.vocabulary.citations import Basis
from engine.vocabulary.registry import Rule
from engine.vocabulary.templates import Template

_ROOM = 150
"""A sentence about a second order is added only if the caption stays within this many letters."""

_TRADES = Template("{id} {side}s {qty:,} in {count:,} trades at {price:$}.")
_TRADES_BETWEEN = Template("{id} {side}s {qty:,} in {count:,} trades, at prices from {price:$} to {highest:$}.")
_NBBO = Template("The NBBO is {bid:$} × {offer:$}.")
_DARK = Template("{market} is dark, so it is not in the NBBO.")


class CitedSentence(NamedTuple):
    """A sentence with its rule.

    `citation` is the rule's number or its house-choice mark. One with no text adds a rule to the one before.
    """

    text: str
    citation: str = ""
    rule: Rule = Rule.ENTRY
    event: int | None = None
    """The index of the event whose own sentence it is."""


def caption(timeline: Timeline, scene: Scene) -> list[CitedSentence]:
    """Once an action is over, only what still stands is said: an order that has since changed is told as it is now."""
    if scene.event is not None:
        return [_cited(timeline, scene, scene.event)]
    changes = [each for each in scene.events if each.changes_an_order]
    if not changes:
        return _of_market(timeline, scene)
    position = statement_of(timeline, changes[-1].index)
    story = [each for each in scene.events if each.index >= timeline.record.ends[position]]
    first, *others = _subjects(timeline, position, story)
    said = _of_order(timeline, scene, story, first)
    nbbo = [_cited(timeline, scene, each) for each in story if isinstance(each.event, events.NbboChanged)]
    counted = {each.index for each in story if each.kind is EventKind.TRADES and each.is_about(first)}
    for more in (*(_of_order(timeline, scene, story, each) for each in others[:1]), nbbo[-1:]):
        if len(said) + len(more) <= 2 and sum(len(each.text) for each in (*said, *more)) <= _ROOM:
            said += (each for each in more if each not in said and each.event not in counted)
    return said


def _of_market(timeline: Timeline, scene: Scene) -> list[CitedSentence]:
    """The caption of an action that changed no order."""
    telling = [each for each in scene.events if each.kind not in (EventKind.ARRIVES, EventKind.QUOTES)]
    quotes = [each.event.quote for each in scene.events if isinstance(each.event, events.AwayQuoted)]
    bid, offer = timeline.exchange.nbbo()
    if not telling and len(quotes) > 1 and bid and offer:
        markets = timeline.exchange.away.markets
        dark = [each.market for each in quotes if each.dark and markets.get(each.market) == each]
        remarks = (_DARK(market=scene.names.market(each)) for each in dark[:1])
        return [CitedSentence(text) for text in (_NBBO(bid=bid, offer=offer), *remarks)]
    return [_cited(timeline, scene, each) for each in (telling or scene.events)[-1:]]


def _subjects(timeline: Timeline, position: int, story: Sequence[StoryEvent]) -> list[str]:
    """The orders that changed: first the one that the statement names, then those that traded."""
    named = getattr(timeline.statements[position], "id", None)
    changes = (each for each in story if each.changes_an_order)
    ranked = sorted(changes, key=lambda each: (each.order != named, each.kind is not EventKind.TRADES))
    return list(dict.fromkeys(each.order for each in ranked))


def _of_order(timeline: Timeline, scene: Scene, story: Sequence[StoryEvent], order_id: str) -> list[CitedSentence]:
    """An order's trades, and then what became of the rest."""
    own = [each for each in _latest_story(timeline, scene, story, order_id) if each.is_about(order_id)]
    changes = [each for each in own if each.changes_an_order]
    trades = [each for each in changes if each.kind is EventKind.TRADES]
    said = _trades(timeline, scene, trades, order_id)
    if changes and (last := changes[-1]).kind is not EventKind.TRADES:
        limit = next((each.price for each in own if each.kind is EventKind.ARRIVES), None)
        # For an order that simply rests or waits, the news is why it did not trade.
        reasons = (each for each in own if isinstance(each.event, events.Passed | events.Waiting))
        plain = not trades and (last.rests_plainly_at(limit) or last.kind is EventKind.ARRIVES)
        said.append(_cited(timeline, scene, next(reasons, last) if plain else last))
    return said


def _latest_story(timeline: Timeline, scene: Scene, story: Sequence[StoryEvent], order_id: str) -> Sequence[StoryEvent]:
    """The last statement's events that changed an order, which are `story` unless the market has moved on."""
    for position in _later_statements(timeline, order_id, story[-1].index):
        later = story_of(timeline, position, position + 1, scene.viewer)
        if any(each.changes_an_order and each.is_about(order_id) for each in later):
            return later
    return story


def _later_statements(timeline: Timeline, order_id: str, index: int) -> Iterator[int]:
    for later in reversed(timeline.record.history(order_id, timeline.cursor)):
        if later <= index:
            return
        yield statement_of(timeline, later)


def _trades(timeline: Timeline, scene: Scene, trades: Sequence[StoryEvent], order_id: str) -> list[CitedSentence]:
    """Several trades are summed up, and followed by their first two rules. A house choice comes first."""
    order, venue = timeline.present.order(order_id), timeline.present.venue
    if len(trades) < 2 or order is None:
        return [_cited(timeline, scene, each) for each in trades[-1:]]
    prices, size = [each.price or 0 for each in trades], sum(each.qty for each in trades)
    template, name = _TRADES if len(set(prices)) == 1 else _TRADES_BETWEEN, scene.names.order(order_id)
    text = template(id=name, side=order.side, qty=size, count=len(trades), price=min(prices), highest=max(prices))
    clauses = sorted((each.event.clause for each in trades), key=lambda each: each.citation(venue).basis != Basis.HOUSE)
    rules = list({clause.stamp(venue): clause.rule for clause in clauses}.items())
    return [CitedSentence(text, *rules[0]), *(CitedSentence("", *each) for each in rules[1:2])]


def _cited(timeline: Timeline, scene: Scene, event: StoryEvent) -> CitedSentence:
    return CitedSentence(*event.words(timeline.present.venue, scene.names), event.event.clause.rule, event.index)
