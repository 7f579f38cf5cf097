"""Where an order stands, in one line. A live order is described from the market as it is now."""

from collections.abc import Sequence

from engine.book.order import DONE, Order, Status
from engine.events import Cancelled, Event, Queued, Reduced, Rejected, Responded, TradeChanged, Traded
from engine.exchange import Exchange
from engine.explain.reason import Reason, Stage, citing
from engine.explain.sentences import until, where_now, why_cancelled
from engine.explain.wording import reason
from engine.rulebook import INSTRUCTIONS
from engine.rules import bands, order_entry, short_sale
from engine.vocabulary.clauses import Clause
from engine.vocabulary.clock import format_time
from engine.vocabulary.prices import average_price
from engine.vocabulary.registry import Rule
from engine.vocabulary.templates import Template

_COUNTS = ("no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")

_FILLED = Template("Filled {fills}")
_AT_ONE_PRICE = Template("{qty:,} in {count} trade{s} at {price:$}")
_ON_AVERAGE = Template("{qty:,} in {count} trades, average {price:$}")
_PART_FILLED = Template("{standing}. {id} has filled {fills}")
_PARTLY_STAGED = Template("{fills}, with {staged:,} of it staged")
_SINCE_CHANGED = Template("{standing}. Those figures leave out a later staged bust or correction")
_CUT = Template("{standing}. Self-trade prevention took {qty:,} off its size")
_REJECTED = Template("Rejected: {why}")
_CANCELLED = Template("Cancelled with {qty:,} unfilled, {why}")
_EXPOSED = Template("Exposed by SUM: {qty:,} at {price:$} until {ends}")
_SINCE_MOVED = Template("{standing}. The {FAR} has since moved, so this order now trades only at {price:$} or better")
_RESPONSE = Template("Waiting in {to}'s auction: {qty:,} at {price:$}")
_QUEUED = Template("Queued: {qty:,} until {until}")
_POSTED = Template("Posted at {market}: {qty:,} at {price:$}")
_ON_THE_BOOK = Template("{label}: {qty:,} {where}")
_UNRANKED = Template("{label}: {qty:,} waiting with no price")

_RESTING = Template("Resting")
_HIDDEN = Template("Hidden")
_PEG = Template("{peg}")
_SLID = Template("Slid")
_PRICE_IMPROVING = Template("Price improving")
_ADJUSTED = Template("Price adjusted")
_AT_THE_BAND = Template("Held at the band")
_ABOVE_THE_NBB = Template("Held above the NBB")
_LOCKING = Template("Locking our book")


def headline(exchange: Exchange, order: Order, history: Sequence[Event]) -> Reason:
    """`history` is every event that speaks of the order."""
    found = _as_it_stands(exchange, order, history)
    text = found.text
    if any(isinstance(event, TradeChanged) for event in history):
        text = _SINCE_CHANGED(standing=text)
    cuts = [event.clause.fact("cut") for event in history if isinstance(event, Reduced)]
    if order.status is Status.FILLED and (cut := sum(each for each in cuts if isinstance(each, int))):
        text = _CUT(standing=text, qty=cut)
    return Reason(Stage.STANDING, text, found.clause)


def _as_it_stands(exchange: Exchange, order: Order, history: Sequence[Event]) -> Reason:
    trades = [event for event in history if isinstance(event, Traded)]
    if order.status is Status.FILLED:
        return Reason(Stage.STANDING, _FILLED(fills=_fills(trades)), trades[-1].clause)
    if order.status is Status.REJECTED:
        rejected = next(each for each in history if isinstance(each, Rejected))
        return Reason(Stage.STANDING, _REJECTED(why=reason(rejected.objection, exchange.venue)), rejected.clause)
    last = next((each for each in reversed(history) if isinstance(each, Cancelled | Queued | Responded)), None)
    clause = last.clause if last else order_entry.ACCEPTED
    if order.status in DONE and isinstance(last, Cancelled):
        text = _CANCELLED(qty=last.qty, why=why_cancelled(last, exchange.venue))
    elif order.status is Status.RESTING:
        text, clause = _on_the_book(exchange, order)
    else:
        text, clause = _off_the_book(exchange, order), order.cause or clause
    return Reason(
        Stage.STANDING, _PART_FILLED(standing=text, id=order.id, fills=_fills(trades)) if trades else text, clause
    )


def at_limit(exchange: Exchange, order: Order) -> bool:
    """Whether a resting order is ranked at its limit, and displayed as near to it as the increments allow."""
    return order.rank == order.limit and order.display in (None, exchange.increments.within(order.side, order.reach))


def held_at_band(exchange: Exchange, order: Order, wanted: int) -> bool:
    """Whether a price band is what keeps a resting order from the price `wanted`."""
    return order.rank is not None and order.rank == bands.breached(exchange, order.side, wanted)


def held_above_nbb(exchange: Exchange, order: Order, wanted: int) -> bool:
    """Whether the short sale restriction is what keeps a resting order from the price `wanted`."""
    return order.rank is not None and order.rank == short_sale.breached(exchange, order, wanted)


def _off_the_book(exchange: Exchange, order: Order) -> str:
    if order.status is Status.EXPOSED:
        auction = exchange.auctions[order.id]
        text = _EXPOSED(qty=order.open, price=auction.price, ends=format_time(auction.ends, full=True))
        best = exchange.best(order.side.contra)
        return text if best in (None, auction.price) else _SINCE_MOVED(standing=text, side=order.side, price=best)
    if order.responds_to is not None:
        return _RESPONSE(to=order.responds_to, qty=order.open, price=order.limit)
    if order.status is Status.POSTED_AWAY:
        return _POSTED(market=order.posted_at, qty=order.open, price=order.posted_price)
    return _QUEUED(qty=order.open, until=until(order.terms.opens if exchange.time < order.terms.opens else None))


def _on_the_book(exchange: Exchange, order: Order) -> tuple[str, Clause]:
    label, clause = _label(exchange, order)
    if order.rank is None:
        return _UNRANKED(label=label, qty=order.open), clause
    return _ON_THE_BOOK(label=label, qty=order.open, where=where_now(order)), clause


def _label(exchange: Exchange, order: Order) -> tuple[str, Clause]:
    """A word or two for the order's state, and the clause behind that state."""
    cause = order.cause or order_entry.ACCEPTED
    if order.terms.peg:
        return _PEG(peg=INSTRUCTIONS[order.terms.peg].label), cause
    if order.display is None and order.rank == exchange.books[order.side.contra].top:
        by_display = order.rank == exchange.books[order.side.contra].quote()
        return _LOCKING(), citing(Rule.LOCKED_BOOK if by_display else Rule.HIDDEN_LOCK)
    if order.display not in (None, order.rank):
        improving = at_limit(exchange, order)
        return (_PRICE_IMPROVING(), citing(Rule.PRICE_IMPROVING)) if improving else (_SLID(), citing(Rule.SLIDE))
    if held_at_band(exchange, order, order.reach):
        return _AT_THE_BAND(), citing(Rule.BAND_PRICE)
    if held_above_nbb(exchange, order, order.reach):
        return _ABOVE_THE_NBB(), citing(Rule.SHORT_SALE_PRICE)
    if order.display is None:
        return _HIDDEN(), citing(Rule.HIDDEN)
    adjusted = cause.rule in (Rule.PRICE_ADJUST, Rule.ADJUST_MOVE, Rule.POST_ONLY, Rule.PRICE_IMPROVING)
    if adjusted and not at_limit(exchange, order):
        return _ADJUSTED(), citing(Rule.PRICE_ADJUST)
    return _RESTING(), citing(Rule.POSTING)


def _fills(trades: list[Traded]) -> str:
    staged = sum(trade.qty for trade in trades if trade.rule is Rule.STAGED)
    return _PARTLY_STAGED(fills=_totalled(trades), staged=staged) if staged else _totalled(trades)


def _totalled(trades: list[Traded]) -> str:
    qty, count = sum(trade.qty for trade in trades), len(trades)
    in_words = _COUNTS[count] if count < len(_COUNTS) else f"{count:,}"
    if len({trade.price for trade in trades}) == 1:
        return _AT_ONE_PRICE(qty=qty, count=in_words, s="s" * (count > 1), price=trades[0].price)
    total = sum(trade.qty * trade.price for trade in trades)
    return _ON_AVERAGE(qty=qty, count=in_words, price=average_price(total, qty))
