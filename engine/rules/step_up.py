"""The Step Up Mechanism (Rule 21.18): exposure, evaluation and the end of an auction."""

from engine.events import AuctionEnded, Exposed, NotExposed
from engine.instructions import Word
from engine.objections import Objection, Reason
from engine.order import DONE, Auction, Order, Status
from engine.rulebook import Rule
from engine.rules import allocation, matching, remainder, routing
from engine.rules.sweep import Sweep
from engine.state import State

_NEVER_EXPOSED = (Word.BOOK_ONLY, Word.POST_ONLY, Word.ISO, Word.FOK)


def expose(x: State, order: Order) -> bool:
    """Paragraphs (a) and (b)(1). The order has taken what our book has at the NBBO."""
    side = order.side
    away = x.away.best[side.contra]
    if away is None or not side.reaches(order.reach, away) or not order.terms.words.isdisjoint(_NEVER_EXPOSED):
        return False
    ours, behind = x.books[side.contra].quote(), x.books[side].quote()
    marketable_here = ours is not None and side.reaches(order.reach, ours)
    objection = _ineligible(x, order)
    if objection is None and not marketable_here and behind is not None and side.reaches(behind, order.reach):
        objection = Objection(Rule.SUM_ELIGIBILITY, Reason.SUM_NO_IMPROVEMENT, amount=behind)
    if objection is not None:
        x.events.append(NotExposed(x.time, objection.rule, order.id, objection))
        return False
    x.auction_count += 1
    ends = x.time + x.sum.period
    x.auctions[order.id] = Auction(x.auction_count, order.id, away, order.open, x.time, ends, away)
    x.park(order, Status.EXPOSED)
    order.cause = Rule.SUM_NOT_AT_NBBO if marketable_here else Rule.SUM_IMPROVES
    customer = order.terms.capacity is Word.CUSTOMER
    x.events.append(Exposed(x.time, order.cause, order.id, x.auction_count, side, order.open, away, ends, customer))
    return True


def evaluate(x: State) -> None:
    """Paragraphs (c)(3) and (d), for each open auction, oldest first."""
    for auction in list(x.auctions.values()):
        order = x.orders[auction.order]
        side = order.side
        _trade_here(x, auction, order)
        away, displayed = x.away.best[side.contra], x.books[side].quote()
        if not order.open:
            close(x, auction, Rule.SUM_FILLED)
        elif away is None or not side.reaches(order.reach, away):
            conclude(x, auction, Rule.SUM_NOT_MARKETABLE, x.best(side.contra))
        elif side.beyond(auction.away_seen, away) and displayed is not None and side.reaches(displayed, away):
            conclude(x, auction, Rule.SUM_LOCKED, displayed)
        else:
            auction.away_seen = away


def conclude(x: State, auction: Auction, rule: Rule, against: int | None = None) -> None:
    """Paragraphs (c)(3)-(5): responses, our book and away quotes are taken, best price first."""
    order = x.orders[auction.order]
    _announce_end(x, auction, rule, against)
    x.lift(order)
    returned = 0
    while order.open:
        _trade_here(x, auction, order, returned)
        if not order.open or (market := routing.next_market(x, order, order.reach)) is None:
            break
        returned += routing.send(x, order, market, Rule.SUM_ROUTE)
    _cancel_responses(x, auction)
    if order.open:
        matching.trade(x, Sweep(x, order, order.reach).run())
    if order.open:
        remainder.dispose(x, order)


def close(x: State, auction: Auction, rule: Rule) -> None:
    """End an auction whose order is filled or withdrawn."""
    _announce_end(x, auction, rule)
    _cancel_responses(x, auction)


def response_price(x: State, response: Order) -> int:
    """Its own price, except that Rule 27.2 holds one priced through the NBB at the NBB."""
    nbbo = x.nbbo()
    behind = nbbo.on(response.side.contra)
    return response.reach if behind is None or nbbo.crossed else response.side.cap(response.reach, behind)


def _ineligible(x: State, order: Order) -> Objection | None:
    settings, terms, rule = x.sum, order.terms, Rule.SUM_ELIGIBILITY
    kind = "market" if order.limit is None else "ioc" if terms.immediate else "limit"
    if Word.NO_SUM in terms.words:
        return Objection(Rule.ROUTING, Reason.SUM_WORD, (Word.NO_SUM,))
    if not settings.enabled:
        return Objection(rule, Reason.SUM_OFF)
    if terms.capacity not in settings.capacities:
        return Objection(rule, Reason.SUM_CAPACITY, (terms.capacity,))
    if kind not in settings.types:
        return Objection(rule, Reason.SUM_TYPE, name=kind)
    if settings.max_size is not None and order.entered > settings.max_size:
        return Objection(rule, Reason.SUM_SIZE, amount=settings.max_size)
    return Objection(Rule.SUM_CROSSED, Reason.SUM_CROSSED) if x.nbbo().crossed else None


def _trade_here(x: State, auction: Auction, order: Order, returned: int = 0) -> None:
    """Trade with responses and our book, up to the best away price.

    Size `returned` by an away market was set aside for it, so no response can have it.
    """
    side, book = order.side, x.books[order.side.contra]
    away = x.away.best[side.contra]
    worst = order.reach if away is None else side.cap(order.reach, away)
    while order.open:
        offers: dict[int, list[Order]] = {}
        if order.open > returned:
            for response in live_responses(x, auction):
                offers.setdefault(response_price(x, response), []).append(response)
        prices = [*offers] if book.top is None else [*offers, book.top]
        if not prices or not side.reaches(worst, price := min(prices, key=lambda price: side.sign * price)):
            return
        resting = book.levels[price].orders() if price == book.top else []
        qty = order.open - returned if price in offers else order.open
        for other, share, _, _ in list(allocation.pro_rata(offers.get(price, []) + resting, qty)):
            execute(x, order, other, share, price, Rule.SUM_BEST_PRICE)


def execute(x: State, order: Order, other: Order, qty: int, price: int, rule: Rule) -> None:
    x.trade(order, other.id, qty, price, rule)
    x.fill(other, qty, shown_first=True)
    x.fill(order, qty)


def live_responses(x: State, auction: Auction) -> list[Order]:
    return [response for each in auction.responses if (response := x.order(each)) and response.status not in DONE]


def _announce_end(x: State, auction: Auction, rule: Rule, against: int | None = None) -> None:
    order = x.orders[auction.order]
    del x.auctions[order.id]
    x.events.append(AuctionEnded(x.time, rule, order.id, auction.number, order.side, order.open, against))


def _cancel_responses(x: State, auction: Auction) -> None:
    for response in live_responses(x, auction):
        x.cancel(response, Rule.SUM_RESPONSE_UNUSED)
