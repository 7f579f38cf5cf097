"""Why an order was exposed or not, what became of each response, and why the auction ended."""

from engine import Status, Wait, events
from engine.vocabulary.prices import CENT
from tests.engine.explain.claims.reasons_for_trades import best_it_can_get
from tests.engine.explain.happened import SIDES, trades_of
from tests.engine.explain.market import has, meeting


def exposed(s):
    """The order that a response answers."""
    return s.now.order(s.order.responds_to)


def last_price(s, to):
    return trades_of(s.step.events, to)[-1].price


def over(s):
    return s.order.responds_to not in s.now.auctions


def filled(s, to):
    return over(s) and s.step.after.order(to).status is Status.FILLED


def came_to(s, to):
    if any(isinstance(each, events.Replaced) for each in s.step.events):
        return "was replaced"
    assert s.step.after.order(to).status is Status.CANCELLED
    expired = s.now.time == s.now.order(to).terms.closes
    return "expired" if expired else "was cancelled by a halt" if s.now.halted else "was cancelled"


def due_to_end(s):
    """An order that leaves the queue can be exposed and its auction end within one command."""
    exposed = [each for each in s.earlier if isinstance(each, events.Exposed) and each.order == s.order.id]
    return exposed[-1].time + s.now.sum.period if exposed else s.before.auctions[s.order.id].ends


def worse_than_nbbo(s, price, best):
    return price == s.order.limit and s.side.beyond(best, price) and exposed(s).side.reaches(exposed(s).reach, price)


def trades_at_the_end(s):
    twin = s.step.after.fork()
    return trades_of(twin.submit(Wait(twin.sum.period)), s.order.id)


def best_price(s):
    """No away quote, order or response is better."""
    responses = [each.limit for each in s.now.live.values() if each.responds_to == s.order.id]
    held = s.price == s.now.best(s.side)
    prices = [s.now.away(s.side.contra), s.now.top(s.side.contra), *([] if held else responses)]
    return not any(price and s.side.beyond(s.price, price) for price in prices)


def kind_of(order):
    return "market" if order.limit is None else "ioc" if has(order, "ioc") else "limit"


def reaches_ours(s):
    ours = s.now.displayed(s.side.contra)
    return ours and s.side.reaches(s.order.reach, ours)


def improves(s, market):
    top = s.now.displayed(s.side)
    matched = top and s.side.reaches(top, s.order.reach)
    return not matched and s.side.reaches(s.order.reach, s.now.quote(market, s.side.contra))


WAITING = dict(
    WAITS=lambda s, price, best: worse_than_nbbo(s, price, best) and not has(exposed(s), "sum-only"),
    WAITS_FOR_NBBO=lambda s, price, best: (
        worse_than_nbbo(s, price, best) and has(exposed(s), "sum-only") and not trades_at_the_end(s)
    ),
    BEYOND_LIMIT=lambda s, price, limit: price == s.order.limit and s.side.beyond(limit, price),
)
"""The reasons that a response waits, which Why gives too."""

NEVER_EXPOSED = {
    "immediate": dict(FOK_NOT_EXPOSED=lambda s: has(s.order, "fok")),
    "step_up": dict(
        UNROUTABLE=lambda s, kind: has(s.order, kind.lower().replace(" ", "-")),
        OPTED_OUT=lambda s: has(s.order, "no-sum"),
    ),
}
"""The instructions that keep an order out of an auction, which Why gives too."""

CHECKS = {
    "immediate": NEVER_EXPOSED["immediate"],
    "responses": dict(
        **WAITING,
        NOT_EXPOSED=lambda s, name: name == s.command.to and name not in s.now.auctions,
        WORD=lambda s, word0: s.sent(word0),
        OFF_INCREMENT=lambda s, amount: amount == s.step.after.setup.sum_increment and s.command.price % amount,
        NOT_CENTS=lambda s: s.command.price % CENT,
        TOO_LARGE=lambda s, amount: (
            s.command.qty > amount and any(each.size == amount for each in s.now.auctions.values())
        ),
        CHANGED=lambda s: s.order.responds_to in s.before.auctions,
        CANCELLED_AS_ASKED=lambda s: type(s.command).__name__ == "Cancel" and s.command.id == s.order.id,
        UNUSED=over,
        OUTBID=lambda s, to, asked: (
            filled(s, to) and asked == s.order.limit and s.side.beyond(last_price(s, to), asked)
        ),
        OUTRANKED=lambda s, to, price: filled(s, to) and price == last_price(s, to),
        PASSED_OVER=lambda s, to, price, rival: (
            filled(s, to)
            and price == last_price(s, to)
            and rival in events.orders_in(trades_of(s.step.events, to)[-1])
            and not trades_of(s.step.events, s.order.id)
        ),
        AS_CUSTOMER=lambda s, rival: (
            s.now.pro_rata and has(s.now.order(rival), "customer") and not has(s.order, "customer")
        ),
        AS_EARLIER=lambda s, rival: (
            s.now.order(rival).stamp < s.order.stamp and (has(s.order, "customer") or not s.now.pro_rata)
        ),
        NO_SHARE=lambda s, price: (
            s.now.pro_rata
            and price == last_price(s, s.order.responds_to)
            and not has(s.order, "customer")
            and not trades_of(s.step.events, s.order.id)
        ),
        ENDED_EARLY=lambda s, to, fate: over(s) and came_to(s, to) == fate,
        OURS_AT_NBBO=lambda s: best_price(s) and s.order.id in s.now.auctions and s.other.rank == s.price,
        BEHIND_AWAY=lambda s, to, asked, away: (
            over(s) and has(exposed(s), "sum-only") and s.side.beyond(away, asked) and asked == s.order.limit
        ),
        AWAY_SHOWS_ENOUGH=lambda s: over(s) and any(isinstance(each, events.Returned) for each in s.step.events),
        RETURNED=lambda s, returned: (
            over(s)
            and returned
            == sum(
                each.qty
                for each in s.earlier
                if isinstance(each, events.Returned) and each.order == s.order.responds_to
            )
        ),
        OUT_OF_REACH=lambda s, asked, limit: over(s) and asked == s.order.limit and s.side.beyond(limit, asked),
        FIRST_COME=lambda s: s.command.id == s.other.id and s.side.reaches(s.now.best(s.other.side), s.price),
        OWN_PRICE=lambda s, best: s.price == s.other.limit and s.side.beyond(best, s.price),
        HELD=lambda s, asked, price: asked == s.other.limit and s.side.beyond(price, asked) and price == s.price,
        UNHELD=lambda s, best: s.nbbo_has_been("crossed") and s.price == s.other.limit and s.side.beyond(best, s.price),
        BEST_PRICE=lambda s: best_price(s) and s.order.id not in s.now.auctions,
        WAIT_IS_OVER=lambda s, best: best_price(s) and s.other.responds_to and s.side.reaches(best, s.price),
        AFTER_ROUTES=lambda s: best_price(s) and any(isinstance(each, events.Routed) for each in s.earlier),
    ),
    "step_up": dict(
        OFF=lambda s: not s.now.sum.enabled,
        SIZE=lambda s, amount, entered: s.now.sum.max_size == amount < entered == s.order.entered,
        CAPACITY=lambda s, word0: s.order.terms.capacity is word0 and word0 not in s.now.sum.capacities,
        TYPE=lambda s, name: name == kind_of(s.order) and name not in s.now.sum.types,
        NO_IMPROVEMENT=lambda s, amount: (
            amount == s.now.displayed(s.side) and s.side.reaches(amount, s.order.reach) and not reaches_ours(s)
        ),
        **NEVER_EXPOSED["step_up"],
        CROSSED=lambda s: s.now.crossed,
        NOT_AT_NBBO=lambda s, ours: reaches_ours(s) and s.side.beyond(ours, s.now.away(s.side.contra)),
        IMPROVES=lambda s, market: improves(s, market) and s.order.limit and not has(s.order, "ioc", "then-cancel"),
        OUTBIDS=improves,
        OLDEST_TAKES=lambda s, rival: s.now.auctions[s.order.id].number < s.now.auctions[rival].number,
        CUSTOMER_WAITS=lambda s, rival: has(s.now.order(rival), "customer") and not has(s.other, "customer"),
        UNRELATED=lambda s, NEAR: s.other.status is Status.EXPOSED and s.price == s.now.best(SIDES[NEAR]),
        POST_ONLY_FIRST=lambda s: has(s.other, "post-only") and s.price == s.other.rank,
        BEFORE_THE_BOOK=lambda s, rival: s.other.status is Status.EXPOSED and s.now.order(rival).rank == s.price,
        OLDEST=lambda s, rival: s.now.auctions[s.other.id].number < s.now.auctions[rival].number,
        NOT_AT_THE_NBBO=lambda s, against: s.other.status is Status.EXPOSED and s.side.beyond(against, s.order.reach),
        ROUTES=lambda s: s.order.id not in s.now.auctions and best_it_can_get(s),
        RETURNED=lambda s: (
            any(isinstance(each, events.Returned) for each in s.earlier) and s.price == s.now.top(s.side.contra)
        ),
        PERIOD_OVER=lambda s: s.now.time < s.order.terms.closes and s.now.time == due_to_end(s),
        ORDER_FILLED=lambda s: s.order.status is Status.FILLED,
        NOT_MARKETABLE=lambda s, against: (
            against == s.now.best(s.side.contra) and s.side.beyond(against, s.order.reach)
        ),
        QUOTE_TAKEN=lambda s, first, market: (
            s.now.order(first).side is s.side
            and any(
                isinstance(each, events.Routed) and (each.order, each.market) == (first, market) for each in s.earlier
            )
            and not ((left := s.now.quote(market, s.side.contra)) and s.side.reaches(s.order.reach, left))
        ),
        NOT_TO_A_RESPONSE=lambda s, response: (
            s.side.beyond(s.price, s.now.order(response).limit)
            and any(isinstance(each, events.Returned) for each in s.earlier)
        ),
        NO_QUOTE=lambda s: s.now.best(s.side.contra) is None,
        LOCKED=lambda s, market, meets, against: (
            s.side.reaches(against, away := s.now.quote(market, s.side.contra)) and meets == meeting(against, away)
        ),
        ORDER_CANCELLED=lambda s: s.step.after.order(s.order.id).status is Status.CANCELLED,
        HALTED=lambda s: s.now.halted,
        REPLACED=lambda s: type(s.command).__name__ == "Replace",
        EXPIRED=lambda s: s.now.time == s.order.terms.closes,
    ),
}
