"""Why's "Trades with", checked by sending the order that it names. That no lesser order works is in test_probe.py."""

import re

from engine import NewOrder, Status, Wait, events
from engine.explain import why
from engine.vocabulary.prices import MAX_PRICE
from engine.vocabulary.side import BUY
from tests.engine.explain.claims.why_now import asked_about


def speak(step):
    for s in asked_about(step, every=8):
        if s.order.open and (not step.scripted or step.last):
            s.market, s.now = s.now, None
            yield s, lambda s=s: [each.text for each in why.offer(s.exchange, s.order).reasons]


def send(s, qty, price):
    """The events of a plain order against it, and of any auction that this starts."""
    twin = s.exchange.fork()
    happened = list(twin.submit(NewOrder("TRIAL", s.side.contra, qty, price)))
    return happened + twin.submit(Wait(twin.sum.period)) if "TRIAL" in twin.auctions else happened


def meets(s, event):
    return isinstance(event, events.Traded) and {event.buyer, event.seller} == {"TRIAL", s.order.id}


def on_the_way(s):
    """What happens before the order that Why offers meets it, the trade itself, and what follows."""
    said = next(each.fields for each in s.heard if each.name == "why.WOULD_TRADE")
    happened = send(s, said["size"], said["limit"])
    at = next(at for at, each in enumerate(happened) if meets(s, each))
    return happened[:at], happened[at], happened[at + 1 :]


def first_fills(s):
    """As (the other party, size, price); a route counts even if the quote fades, and so does a later share."""
    before, _, after = on_the_way(s)
    shared = [each for each in after if each.rule == "pro-rata" and each.price == s.order.rank]
    own = [each for each in (*before, *shared) if "TRIAL" in events.orders_in(each)]
    routes = [(each.market, each.qty, each.price) for each in own if isinstance(each, events.Routed)]
    trades = [each for each in own if isinstance(each, events.Traded) and len(events.orders_in(each)) == 2]
    return routes + [(each.buyer if s.side is BUY else each.seller, each.qty, each.price) for each in trades]


def named(sizes):
    return re.findall(r"([\w-]+)'s", sizes) or re.findall(r"with ([\w-]+)", sizes)


def more(s, qty):
    """With the sizes that are named, it makes up all that comes first."""
    listed = sum(each.fields["qty"] for each in s.heard if each.name in ("why.SIZE", "why.SHARE", "why.MORE"))
    return qty and listed == sum(size for _, size, _ in first_fills(s))


def largest(s):
    return send(s, 1_000_000, s.market.ticks.fine if s.side is BUY else MAX_PRICE)


def ranks(s, happened):
    return [each.rank for each in happened if isinstance(each, events.Repriced) and each.order == s.order.id]


def none_trades(s):
    price = s.order.rank and s.market.ticks.within(s.side, s.order.rank)
    return not (price and any(meets(s, each) for each in send(s, 1_000_000, price)))


def loses_its_price(s):
    happened = largest(s)
    return [s.order.rank, *ranks(s, happened)][-1] is None and any(isinstance(each, events.Routed) for each in happened)


def barred(s, party):
    """A better away quote is no reason if the order goes on to take that quote."""
    happened = largest(s)
    passes = [each for each in happened if isinstance(each, events.Passed) and each.order == "TRIAL"]
    taken = {each.market for each in happened if isinstance(each, events.Routed)}
    blamed = {each.fields["market"] for each in s.heard if each.name == "protection.THROUGH"}
    return any(party.endswith(each.other.removeprefix(events.AWAY)) for each in passes) and not taken & blamed


def taker_is_right(s, taker):
    return taker == ("seller" if s.side is BUY else "buyer")


CHECKS = {
    "post_to_away": dict(ONLY_ITS_MARKET=lambda s, market: s.order.posted_at == market),
    "why": dict(
        NEW_ORDER=taker_is_right,
        WOULD_TRADE=lambda s, taker, qty, id, price: (
            taker_is_right(s, taker)
            and id == s.order.id
            and (qty, price) == ((trade := on_the_way(s)[1]).qty, trade.price)
        ),
        MOVES_FIRST=lambda s, rank: ranks(s, on_the_way(s)[0])[-1] == rank != s.order.rank,
        TAKES_IT=lambda s, rank, price: (
            ranks(s, (way := on_the_way(s))[0])[-1] == rank
            and way[1].price == price
            and way[1].remover == s.order.id
            and any(isinstance(each, events.Rested) and each.order == "TRIAL" for each in way[0])
        ),
        BY_DISCRETION=lambda s, price: (
            price == (way := on_the_way(s))[1].price and s.side.beyond(price, ranks(s, way[0])[-1])
        ),
        ENDS_THE_CROSS=lambda s: s.market.condition(pegs=False) == "crossed" and ranks(s, on_the_way(s)[0])[-1],
        CHANGES_THE_NBBO=lambda s: ranks(s, on_the_way(s)[0])[-1] != s.order.rank,
        EXPOSED_FIRST=lambda s, period: (
            period == s.market.sum.period and any(isinstance(each, events.Exposed) for each in on_the_way(s)[0])
        ),
        MEETS_EXPOSED=lambda s, sizes: all(name in s.market.auctions for name in named(sizes)),
        ROUTED_FIRST=lambda s, sizes: all(name in s.market.markets for name in named(sizes)),
        BOOK_FIRST=lambda s, sizes: all(s.market.order(name).status is Status.RESTING for name in named(sizes)),
        SHARED_WITH=lambda s, sizes: (
            s.market.pro_rata and all(s.market.order(name).rank == s.order.rank for name in named(sizes))
        ),
        SIZE=lambda s, name, qty, price: (name, qty, price) in first_fills(s),
        SHARE=lambda s, name, qty: (name, qty, s.order.rank) in first_fills(s),
        MORE=more,
        NONE=none_trades,
        HALTED=lambda s: s.market.halted,
        RESPONSE=lambda s: s.order.responds_to,
        QUEUED=lambda s: s.order.status is Status.PENDING,
        MEANWHILE=lambda s, id, market, price: (
            id in s.market.auctions
            and any(
                isinstance(each, events.Routed) and (each.order, each.market, each.price) == (id, market, price)
                for each in on_the_way(s)[0]
            )
        ),
        PEG_LOSES_PRICE=loses_its_price,
        BARRED=barred,
        CLOSED=lambda s, time: time == s.market.time and isinstance(largest(s)[-1], events.Rejected | events.Queued),
    ),
}
