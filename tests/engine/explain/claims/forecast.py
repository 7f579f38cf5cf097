"""What an order "would" do, in the hover preview and in Why. The subject's `played` has it happen on a fork."""

from engine import Status, events
from engine.explain.sentences import party, where_now
from engine.vocabulary.clock import format_time
from engine.vocabulary.side import BUY
from tests.engine.explain.harness import JOINS


def of_the_fork(holds):
    """`holds` is given the order afterwards, its own events, and the fields that were said."""
    return lambda s: holds(*s.played(), **s.this.fields)


def own(kind, happened):
    return [each for each in happened if isinstance(each, kind)]


def deal(order, happened, qty, to, other, price):
    trades = (each for each in own(events.Traded, happened) if each.price == price)
    size = sum(each.qty for each in trades if party(each.seller if order.side is BUY else each.buyer) == other)
    return size == qty and (to == "from") == (order.side is BUY)


def in_all(order, happened, qty, price=None, lowest=None, highest=None):
    prices = [each.price for each in own(events.Traded, happened)]
    span = (min(prices), max(prices)) == (lowest or price, highest or price)
    return span and qty == sum(each.qty for each in own(events.Traded, happened))


def trades(order, happened, side, deals):
    """The sizes that are named come to all that it trades."""
    named = [int(each.split()[0].replace(",", "")) for each in deals.split(" and ")]
    return side is order.side and sum(named) == sum(each.qty for each in own(events.Traded, happened))


def the_rest(order, happened, first, qty, second):
    cancelled = [each.qty for each in own(events.Cancelled, happened)]
    return own(events.Traded, happened) and [qty] == (cancelled or [order.open])


def rests(order, happened, verb, where):
    short = order.side.beyond(order.reach, order.display or order.rank)
    return where == where_now(order) and (verb == "rest" or short)


def queued(order, happened, until):
    return order.status is Status.PENDING and until in ("trading resumes", format_time(order.terms.opens))


FORECAST = {
    name: of_the_fork(holds)
    for name, holds in dict(
        THE_REST=the_rest,
        FADES=lambda order, happened, market: own(events.Returned, happened)[0].market == market,
        MOVES_TO=lambda order, happened, rank: own(events.Repriced, happened)[0].rank == rank,
        REACHES=lambda order, happened, price: own(events.Repriced, happened)[0].discretion == price,
        TRADES=trades,
        DEAL=deal,
        AT_ONE_PRICE=in_all,
        AT_MANY_PRICES=in_all,
        RESTS=rests,
        MOVES=lambda order, happened, where: own(events.Repriced, happened) and where == where_now(order),
        UNRANKED=lambda order, happened: order.status is Status.RESTING and order.rank is None,
        NEW_DISCRETION=lambda order, happened, price: own(events.Repriced, happened) and order.discretion == price,
        LOSES_DISCRETION=lambda order, happened: own(events.Repriced, happened) and order.discretion is None,
        EXPOSED=lambda order, happened, price: (
            order.status is Status.EXPOSED and own(events.Exposed, happened)[-1].price == price
        ),
        CANCELLED=lambda order, happened: order.status is Status.CANCELLED,
        QUEUED=queued,
        WAITS=lambda order, happened: order.responds_to and order.status is Status.PENDING,
        REPOSTED=lambda order, happened, market, price: (order.posted_at, order.posted_price) == (market, price),
        POSTED=lambda order, happened, market, price: (order.posted_at, order.posted_price) == (market, price),
    ).items()
} | {"THEN": JOINS, "BUT": JOINS}
