"""What the events claim is checked against the exchange, on seeded random days."""

import re
from collections import Counter

from msgspec.structs import replace

from engine import NewOrder, Respond, Rule, SetAway, Status, events
from engine.events import AWAY, REMARKS, as_told, orders_in
from engine.explain import why
from engine.explain.sentences import cited_sentence, sentence
from engine.vocabulary.citations import Basis
from engine.vocabulary.instructions import Word
from tests.engine.explain.days import every_venue, steps

ONLY_BEFORE = r"Former|21\.1\((h|d\)\(6)\)(?!, Reserved)|\(M\)(?!, Reserved)|before its amendment"
ONLY_AFTER = {"edgx-options": r"21\.18|Reserved", "edgx": r"\(n\)\(7\)", "edga": r"\(e\)\((6|8)\)", "bzx": "Reserved"}
BY_AWAY_QUOTE = {
    Rule.TRADE_THROUGH,
    Rule.COLLAR,
    Rule.CROSSED_MARKET,
    Rule.SLIDE,
    Rule.PRICE_ADJUST,
    Rule.CANCEL_BACK,
    Rule.HIDDEN_CROSS,
    Rule.SLIDE_LOCK_ONLY,
}
BY_BANDS = {Rule.BANDS, Rule.BAND_PRICE, Rule.MDO_BANDS}
BY_RESTRICTION = {Rule.SHORT_SALE, Rule.SHORT_SALE_PRICE}


def own(step, kind):
    return [event for event in step.events if isinstance(event, kind) and event.order == step.command.id]


def entered_and_left_over(step):
    """A new order that went down the path, and had size left at the end of it."""
    if not isinstance(step.command, NewOrder):
        return False
    endings = own(step, events.Rested | events.Cancelled | events.Exposed | events.PostedAway)
    at_the_door = (
        endings
        and isinstance(endings[0], events.Cancelled)
        and endings[0].rule in (Rule.CANCEL_IF_CROSSED, Rule.MM_PEG, Rule.SELF_TRADE)
    )
    # A peg with no limit reaches only its pegged price, and one that cannot be priced is cancelled for that.
    unpriced = endings and isinstance(endings[0], events.Cancelled) and endings[0].rule in BY_BANDS | BY_RESTRICTION
    if endings and endings[0].rule is Rule.CANCEL_BACK:
        unpriced = Word.MM_PEG in step.after.order(step.command.id).terms.words
    limitless_peg = (step.command.price is None or unpriced) and step.after.order(step.command.id).terms.peg
    return bool(endings) and not at_the_door and not limitless_peg


@every_venue
def test_an_order_is_told_why_it_did_not_trade_route_or_get_exposed(venue):
    seen = Counter()
    for step in filter(entered_and_left_over, steps(venue)):
        side, reach = step.command.side, step.command.price or step.command.side.unlimited
        touched = {name for event in step.events if not isinstance(event, REMARKS) for name in orders_in(event)}
        contra = (each for each in step.before.books[side.contra].orders() if each.id not in touched)
        peg = step.after.order(step.command.id).terms.peg
        # Only a peg can meet discretion that ends between increments, and its own price says whether it does.
        reached = (
            step.after.increments.within(side.contra, each.discretion) if each.discretion and not peg else each.rank
            for each in contra
        )
        if any(side.reaches(reach, price) for price in reached):
            seen["book"] += 1
            assert own(step, events.Passed), step
        quotes = [(each, each.quote(side.contra)) for each in step.after.away.markets.values()]
        quoted = [market for market, quote in quotes if quote and side.reaches(reach, quote.price)]
        if quoted and not peg and not own(step, events.Exposed):
            seen["away"] += 1
            assert own(step, events.NotRouted), step
            assert own(step, events.NotExposed) or not venue.auction, step
    assert seen["book"] and seen["away"]


@every_venue
def test_a_response_that_waits_and_an_order_that_stays_put_are_told_why(venue):
    stayed = 0
    for step in steps(venue):
        if isinstance(step.command, Respond) and own(step, events.Responded):
            assert bool(own(step, events.Waiting)) != any(isinstance(each, events.Traded) for each in step.events), step
        if len(step.commands) == 1:
            held = {}
        spoken = {each.order for each in step.events if isinstance(each, events.OrderEvent)}
        for event in step.events:
            if isinstance(event, events.Rested | events.Repriced | events.Replaced):
                holding = event.clause.rules <= {Rule.SLIDE, Rule.PRICE_ADJUST, Rule.HIDDEN_CROSS, Rule.SLIDE_RANK_DROP}
                held[event.order] = event.against if holding and not step.after.order(event.order).terms.peg else None
        for name, price in held.items():
            order = step.after.order(name)
            away = step.after.away.best[order.side.contra]
            if (
                price
                and not step.after.halted
                and order.status is Status.RESTING
                and (away is None or order.side.beyond(away, price))
            ):
                assert name in spoken or order.rank_given_up or order.display == order.limit, (name, step)
                held[name] = None
        stayed += any(isinstance(each, events.Stayed) for each in step.events)
    assert stayed


def without(step, event, rules):
    """The same order, with each cited cause gone at that instant, so that nothing else has moved."""
    twin = step.before.fork()
    twin.bands = None if rules & BY_BANDS else twin.bands
    twin.short_restriction = twin.short_restriction and not rules & BY_RESTRICTION
    for market in list(twin.away.markets.values()) if rules & BY_AWAY_QUOTE else ():
        if isinstance(event, events.NotRouted) and market.market == event.market:
            # It is kept from this market by other quotes.
            twin.away.set(replace(market, **{"bid" if event.side == "buy" else "offer": None}))
        elif not market.dark:
            twin.away.remove(market.market)
    return twin.submit(step.command)


def causes(step, event):
    """None if it names our own book too, if it might have met itself instead, or if a peg needs the away quotes."""
    rules, text = event.clause.rules, sentence(event, step.after.venue)
    parties = filter(None, map(step.after.order, orders_in(event)))
    guarded = Word.STP in step.after.order(event.order).terms.words
    if (
        "our own" in text
        or event.rule in (Rule.POST_ONLY, Rule.PRICE_IMPROVING)
        or guarded
        or (rules & BY_AWAY_QUOTE and any(order.terms.peg for order in parties))
    ):
        return set()
    return rules & (BY_AWAY_QUOTE | BY_BANDS | BY_RESTRICTION)


def outcome(happened, name):
    kept = (event for event in happened if name in orders_in(event) and not isinstance(event, REMARKS))
    return [replace(event, rule=Rule.ENTRY) for event in kept]


@every_venue
def test_taking_away_a_cited_cause_changes_the_outcome(venue):
    cited = 0
    for step in steps(venue):
        kinds = events.Rested | events.Cancelled | events.Passed | events.NotRouted
        for event in own(step, kinds) if isinstance(step.command, NewOrder) else ():
            if rules := causes(step, event):
                cited += 1
                otherwise = without(step, event, rules)
                assert outcome(otherwise, event.order) != outcome(step.events, event.order), (
                    sentence(event, venue),
                    step,
                )
    assert cited


def all_that_is_said(venue, days):
    for step in steps(venue, days):
        for event in as_told(step.events):
            yield cited_sentence(event, venue), event.clause
        for name in {name for event in step.events for name in orders_in(event)}:
            if (order := step.after.order(name)) is not None:
                for reason in why.reasons(step.after, order, step.history(name)):
                    yield f"{reason.text} [{reason.clause.stamp(venue)}]", reason.clause


@every_venue
def test_a_citation_is_this_venues_on_this_side_of_the_amendment(venue):
    for text, clause in all_that_is_said(venue, days=8):
        for borrowed, owner, number in re.findall(r"(as in )?(?:Former )?(?:(EDGA|EDGX|BZX) )?Rule (\d\d\.\d+)", text):
            assert (owner == "") == number.startswith(("21.", "27.")), text
            assert bool(borrowed) == (owner != ("" if venue.options else venue.title)), text
        assert not re.search(ONLY_AFTER[venue.name] if venue.before else ONLY_BEFORE, text), text
        assert not re.search(r"[{}]|sss|None|lock or cross|locked or crossed our| none(?! ×|\.)", text), text
        cited = clause.citation(venue)
        assert cited.number or cited.basis is not Basis.FILING, text


@every_venue
def test_a_remark_is_never_last_and_never_contradicted(venue):
    for step in steps(venue):
        assert not step.events or not isinstance(step.events[-1], REMARKS), step
        passed = set()
        for event in as_told(step.events):
            if isinstance(event, events.Passed):
                passed.add(frozenset((event.order, event.other)))
            elif isinstance(event, events.Traded):
                assert frozenset((event.buyer, event.seller)) not in passed, step
            elif isinstance(event, events.Rested | events.Repriced | events.PostedAway | events.Exposed):
                passed = {pair for pair in passed if event.order not in pair}


@every_venue
def test_the_log_says_when_the_nbbo_locks_crosses_or_clears_and_who_did_it(venue):
    def trouble(exchange):
        return exchange.nbbo().condition.lower() if exchange.nbbo().locked or exchange.nbbo().crossed else ""

    changes = 0
    for step in steps(venue):
        told = [event for event in as_told(step.events) if isinstance(event, events.NbboChanged)]
        if trouble(step.before) != trouble(step.after):
            changes += 1
            assert told and (told[-1].condition if told[-1].condition in ("locked", "crossed") else "") == trouble(
                step.after
            ), step
            if trouble(step.after) and isinstance(step.command, SetAway | NewOrder) and not trouble(step.before):
                assert told[-1].by == (
                    step.command.id if isinstance(step.command, NewOrder) else AWAY + step.command.market
                ), step
        elif step.before.time == step.after.time:
            assert not told, step
    assert changes
