"""Why's stages. The events that they repeat are checked as events, so these are the lines that only Why has."""

from itertools import takewhile

from engine import NewOrder, Status, events
from engine.explain import path
from engine.explain.sentences import sentence
from tests.engine.explain.claims.reasons_for_auctions import NEVER_EXPOSED
from tests.engine.explain.claims.reasons_for_trades import UNROUTED
from tests.engine.explain.claims.why_now import asked_about
from tests.engine.explain.market import Market, has, pegged


def speak(step):
    """The skipped stages are of the order's entry, so a random day is asked about an order that has just entered."""
    entered = [each.order for each in step.events if isinstance(each, events.Accepted)]
    for s in asked_about(step, every=2):
        if step.last or s.order.id in entered:
            s.reasons, s.now, s.fresh = [], None, s.order.id in entered
            s.quoted = [sentence(each, s.exchange.venue) for each in s.history]

            def say(s=s):
                s.reasons = path.stages(s.exchange, s.order, s.history)
                return [each.text for each in s.reasons]

            yield s, say


def left_out(s, count):
    told = sum(each.text in s.quoted for each in s.reasons)
    return 0 < count <= len(s.history) - told


def back_here(s, trade):
    first_route = next(at for at, each in enumerate(s.history) if isinstance(each, events.Routed))
    return trade in s.quoted[first_route:] and "away market" not in trade.partition(". ")[0]


def routed_first(s):
    """It was exposed or routed before its first trade."""
    steps = (each for each in since_it_entered(s) if isinstance(each, events.Exposed | events.Routed | events.Traded))
    first = list(steps)[-1]
    return not isinstance(first, events.Traded) or first.rule == "sum-unrelated"


def better_away(s):
    own = list(since_it_entered(s))[::-1]
    route = next(each for each in own if isinstance(each, events.Routed))
    here = [each for each in own[own.index(route) :] if isinstance(each, events.Traded) and events.orders_in(each)[1:]]
    return any(s.side.beyond(each.price, route.price) for each in here)


def out_of_reach(prices):
    """Checked against the market that the order met, if it has just entered and traded nothing."""

    def check(s):
        if not s.fresh or s.order.filled or not isinstance(s.step.command, NewOrder):
            return True
        reach, found = (
            (s.order.discretion or s.order.rank) if pegged(s.order) else s.order.reach,
            prices(Market(s.step.before), s.side.contra),
        )
        return reach is None or not any(price and s.side.reaches(reach, price) for price in found)

    return check


no_quote_in_reach = out_of_reach(lambda market, side: [market.quote(name, side) for name in market.markets])


def since_it_entered(s):
    return takewhile(lambda each: not isinstance(each, events.Replaced), reversed(s.history))


def met_the_book_on(s):
    ways_in = events.Accepted | events.Released | events.Replaced
    return next(type(each) for each in reversed(s.history) if isinstance(each, ways_in))


def nothing_on_the_book(s):
    return out_of_reach(lambda market, side: [market.top(side)])(s)


def met_an_auction(s):
    """It traded with, or was told of, an order that had been exposed."""
    met = (events.orders_in(each) for each in s.history if isinstance(each, events.Traded | events.Passed))
    others = {name for names in met for name in names} - {s.order.id}
    return others and (not s.fresh or others & set(s.step.before.auctions))


def filled(s):
    return s.order.status is Status.FILLED


CHECKS = {
    **UNROUTED,
    "immediate": UNROUTED["immediate"] | NEVER_EXPOSED["immediate"],
    "path": dict(
        ACCEPTED=lambda s: s.order.status is not Status.REJECTED and isinstance(s.history[0], events.Accepted),
        LEFT_OUT=left_out,
        BACK_HERE=back_here,
    ),
    "order_entry": dict(
        NOTHING_IN_REACH=lambda s: met_the_book_on(s) is events.Accepted and nothing_on_the_book(s),
        NOTHING_ON_RELEASE=lambda s: met_the_book_on(s) is events.Released,
        NOTHING_ON_REPLACE=lambda s: met_the_book_on(s) is events.Replaced,
    ),
    "routing": UNROUTED["routing"]
    | dict(
        BYPASSES=lambda s: has(s.order, "bypass-book") and routed_first(s),
        DESTINATION_FIRST=lambda s: has(s.order, "destination-on-open") and routed_first(s),
    ),
    "resting": dict(NOTHING_LEFT=filled),
    "not_routed": dict(
        NOTHING_LEFT=filled,
        NOT_YET=lambda s: s.order.status is Status.EXPOSED and not has(s.order, "sum-only"),
        NO_QUOTE_LEFT=lambda s: (
            any(isinstance(each, events.AuctionEnded) for each in s.history)
            and not any(isinstance(each, events.Routed) for each in since_it_entered(s))
        ),
        NO_QUOTE=no_quote_in_reach,
        ROUTED_FIRST=routed_first,
        BETTER_AWAY=better_away,
        FILLED_HERE=lambda s: (
            filled(s)
            and has(s.order, "bypass-book", "destination-on-open")
            and not any(isinstance(each, events.Routed) for each in since_it_entered(s))
        ),
    ),
    "step_up": dict(
        **UNROUTED["step_up"],
        NOTHING_LEFT=filled,
        **NEVER_EXPOSED["step_up"],
        NOTHING_AWAY=lambda s: (
            out_of_reach(lambda market, side: [market.away(side)])(s)
            and not has(s.order, "book-only", "post-only", "iso", "fok", "no-sum")
        ),
        NOT_ON_THE_BOOK=met_an_auction,
        NO_SUM_YET=lambda s: s.exchange.venue.before,
    ),
}
