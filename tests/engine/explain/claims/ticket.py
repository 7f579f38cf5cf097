"""The ticket's sentence, checked by sending the order into markets that would show it to be false."""

from types import SimpleNamespace

from engine import Exchange, NewOrder, SetAway, Status, events
from engine.explain.reading import describe
from engine.vocabulary.commands import At, Bands, Quote, SetBands, Wait
from engine.vocabulary.prices import CENT, DOLLAR
from engine.vocabulary.side import BUY
from engine.vocabulary.venues import Setup
from tests.engine.explain.harness import JOINS

PRICE = 2 * DOLLAR


def speak(step):
    order = step.command
    if isinstance(order, NewOrder) and (step.last if step.scripted else step.number % 8 == 0):
        venue, accepted = step.after.venue, step.after.order(order.id).status is not Status.REJECTED
        at_market = accepted and order.price is None and not step.after.order(order.id).terms.peg
        s = SimpleNamespace(venue=venue, instructions=order.instructions, at_market=at_market, qty=order.qty)
        if accepted and send(s)[0].status is not Status.REJECTED:
            s.step, restricted = step, step.before.short_restriction and order.short == "short"
            how = {"at_market": at_market, "restricted": restricted}
            yield s, lambda: describe(venue, "limit", order.qty, order.instructions, **how)


def keeps_above_the_bid(s):
    """Checked on the order as it was really sent."""
    own = [each for each in s.step.events if s.step.command.id in events.orders_in(each)]
    trades = [each for each in own if isinstance(each, events.Traded)]
    above = all(each.price > (s.step.market_at(each).best(BUY) or 0) for each in trades)
    return above and not any(isinstance(each, events.Routed) for each in own)


def send(s, *, offer=None, band=False, market="A"):
    """A bid for 5,000 at `PRICE`, with the away offer at `offer`. The order afterwards, and all that happened."""
    exchange = Exchange(Setup(s.venue.name, s.venue.before, start=9 * 3_600_000))
    quote = SetAway(market, Quote(100, DOLLAR), Quote(100, offer or 3 * DOLLAR))
    before = [At(9 * 3_600_000 + 1_800_000), quote, *[SetBands(Bands(DOLLAR, PRICE - 10 * CENT))] * band]
    order = NewOrder("B", BUY, 5_000, None if s.at_market else PRICE, s.instructions)
    happened = [event for command in (*before, order, Wait(exchange.sum.period)) for event in exchange.submit(command)]
    return exchange.order("B"), happened


def routed(s):
    names = {"A", "NYSE", "NASDAQ", "LAVA", *(str(each.value) for each in s.instructions)}
    return any(isinstance(each, events.Routed) for name in names for each in send(s, offer=PRICE, market=name)[1])


def rested(s, **market):
    return any(isinstance(each, events.Rested | events.PostedAway) for each in send(s, **market)[1])


def prices(s, **market):
    order = send(s, **market)[0]
    return order.rank, order.display


CHECKS = {
    "reading": dict(
        READING=lambda s, qty, unit: qty == s.qty and unit.startswith("contract") == s.venue.options,
        PATH=JOINS,
        RESTRICTED=keeps_above_the_bid,
        RESTRICTED_HERE=lambda s: keeps_above_the_bid(s) and not routed(s),
        ROUTABLE=lambda s: routed(s) or "ROUZ" in dict(s.instructions).values(),
        UNROUTED=lambda s: not routed(s),
        NEVER_RESTS=lambda s: not rested(s) and not rested(s, offer=PRICE, band=s.venue.price_tests),
        RESTS_IF_STOPPED=lambda s: s.at_market and s.venue.price_tests and not rested(s),
        RESTS_AWAY=lambda s, market: send(s)[0].posted_at == market,
        FOLLOWS=lambda s: send(s)[0].terms.peg,
        UNSEEN=lambda s: prices(s) == (PRICE, None),
        IGNORES_AWAY=lambda s: prices(s, offer=PRICE - CENT) == (PRICE, PRICE),
        IN_PART=lambda s, shown: send(s)[0].shown == shown,
        DISPLAYED=lambda s: prices(s) == (PRICE, PRICE),
        NEVER_REPRICED=lambda s: prices(s) == (PRICE, PRICE) and not (s.venue.price_tests and rested(s, band=True)),
        SLIDES=lambda s: all(prices(s, offer=each) == (each, each - CENT) for each in (PRICE, PRICE - CENT)),
        SLIDES_TO_A_LOCK=lambda s: (
            prices(s, offer=PRICE) == (PRICE, PRICE - CENT) and not rested(s, offer=PRICE - CENT)
        ),
        ADJUSTS=lambda s: prices(s, offer=PRICE) == (PRICE - CENT, PRICE - CENT),
        CANCELS=lambda s: rested(s) and not rested(s, offer=PRICE),
    )
}
