"""The hover preview, checked against what the same command then really does."""

from types import SimpleNamespace

from engine import NewOrder, events
from engine.explain.what_if import what_if
from engine.vocabulary.commands import Replace
from tests.engine.explain.claims.forecast import FORECAST
from tests.engine.explain.harness import JOINS
from tests.engine.explain.market import has


def speak(step):
    if isinstance(step.command, NewOrder | Replace) and (step.last if step.scripted else step.number % 4 == 0):
        name = step.command.id
        own = [each for each in step.events if name in events.orders_in(each)]
        s = SimpleNamespace(order=step.after.order(name), own=own, step=step)
        s.played = lambda: (s.order, own)
        yield s, lambda: what_if(step.before.fork(), step.command).text


def had(kind):
    return lambda s: any(isinstance(each, kind) for each in s.own)


def prevented(s, id, qty=0):
    name = s.order.id if id == "this order" else id
    kind = events.Reduced if qty else events.Cancelled
    changes = [each for each in s.step.events if isinstance(each, kind) and each.order == name]
    gone = [each.qty for each in s.step.events if isinstance(each, events.Cancelled)]
    return has(s.step.after.order(name), "stp") and changes and qty in (0, *gone)


CHECKS = {
    "forecast": FORECAST,
    "what_if": dict(
        THIS=JOINS,
        BECAUSE=had(events.Cancelled),
        REJECTED=had(events.Rejected | events.Refused),
        STOPS=prevented,
        CUTS=prevented,
        PASSES=had(events.Passed),
        NOT_ROUTED=lambda s, market, price: (
            (s.step.before.away.markets[market].quote(s.order.side.contra).price == price)
            and (market, price) not in [(each.market, each.price) for each in s.own if isinstance(each, events.Routed)]
        ),
        SWAPS=lambda s, id, word: (
            has(s.order, "post-only") and has(s.step.after.order(id), "nds" if "Swap" in word else "super-aggressive")
        ),
        KEPT_BACK=lambda s: has(s.order, "post-only") and s.order.rank != s.order.limit,
        NOT_POSTED=lambda s: s.order.posted_at is None,
        NOT_EXPOSED=lambda s: s.order.id not in s.step.after.auctions,
    ),
}
