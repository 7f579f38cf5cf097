"""A resting order's place in the queue, and any order on the other side that it is locked with."""

from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from engine.book.order import Order
from engine.exchange import Exchange
from engine.explain.reason import Reason, Stage, citing
from engine.explain.wording import told
from engine.rules import allocation, locked_book, min_qty, moving
from engine.vocabulary.instructions import Word
from engine.vocabulary.registry import Rule
from engine.vocabulary.side import Side
from engine.vocabulary.templates import Template, as_sentence, listed

_ALONE = Template("Alone at {price:$}.")
_IN_LINE = Template("{place} of {count:,} orders at {price:$}.")
_SHARING = Template("It has {qty:,} of the {total:,} contracts at {price:$} that share an incoming order pro rata.")
_NOTHING_AHEAD = Template("Nothing is ahead of it.")
_AHEAD = Template("Ahead of it: {sizes}.")
_AT_THIS_PRICE = Template("{qty:,} {unit} at this price")
_CUSTOMERS = Template("{qty:,} {unit} for Priority Customers at this price")
_BETTER_HERE = Template("{qty:,} {unit} at better prices on our book")
_BETTER_AWAY = Template("{qty:,} {unit} at better away prices")
_IN_AUCTIONS = Template("{qty:,} {unit} exposed by SUM")
_RESERVE = Template("Its reserve of {qty:,} trades after the other orders ranked at this price.")
_MINIMUM = Template("It trades only with an incoming order of at least {qty:,}.")
_MINIMUM_SHRUNK = Template("It trades only with an incoming order of at least {qty:,}, which is all that it has left.")
_DISCRETION_BLOCKED = Template(
    "We display {a_far} at {price:$}, and a later {taker} may not jump ahead of that {far}. "
    "So an incoming {taker} cannot trade with this order at {price:$} or {forward}."
)

_LOCKED_BY_DISPLAY = Template(
    "While {shown} is displayed at {price:$}, an incoming order may not jump ahead of {shown} to trade with "
    "{hidden} at that price."
)
_LOCKED_UNSEEN = Template("{other} is also ranked at {price:$}, on the other side.")
_POST_ONLY = Template("They do not trade, because {id} is Post Only and did not take {other}.")
_BOTH_RESTING = Template("Both are resting, and resting orders trade with each other only when one of them moves.")
_TOO_SMALL = Template("They do not trade, because {other} is too small for {id}'s minimum quantity.")


def reasons(exchange: Exchange, order: Order) -> list[Reason]:
    """Empty for an order with no rank."""
    if order.rank is None:
        return []
    rank, queue = order.rank, exchange.queue_at(order.side, order.rank)
    return [
        _place(exchange, order, rank, queue),
        *_overtaken(exchange, order, rank, queue),
        *_lock(exchange, order, rank),
        *_barred_from_trading(exchange, order, rank),
    ]


def _place(exchange: Exchange, order: Order, rank: int, queue: list[Order]) -> Reason:
    side, book = order.side, exchange.books[order.side]
    place = next(at for at, each in enumerate(queue) if each is order)
    sharing = [each for each in queue if each.terms.capacity is not Word.CUSTOMER] if exchange.pro_rata else []
    shares = bool(sharing) and order.terms.capacity is not Word.CUSTOMER
    if shares and len(sharing) > 1:
        first = _SHARING(qty=order.open, total=_size(sharing), price=rank)
    else:
        first = _IN_LINE(place=_ordinal(place + 1), count=len(queue), price=rank) if queue[1:] else _ALONE(price=rank)
    if shares:
        here = _CUSTOMERS, _size(queue) - _size(sharing)
    elif exchange.venue.options:
        here = _AT_THIS_PRICE, _size(queue[:place])
    else:
        here = _AT_THIS_PRICE, sum(size for _, size, _, _ in islice(allocation.by_tier(book.levels[rank]), place))
    away = [market.quote(side) for market in exchange.away.protected]
    sizes = (
        here,
        (_BETTER_HERE, sum(_size(level.orders()) for level in book.through(rank))),
        (_BETTER_AWAY, sum(quote.size for quote in away if quote and side.beyond(quote.price, rank))),
        (_IN_AUCTIONS, _size(_exposed_ahead(exchange, side, rank))),
    )
    ahead = [where(qty=size, unit=exchange.venue.unit(size)) for where, size in sizes if size]
    lines = [first, _AHEAD(sizes=listed(ahead)) if ahead else _NOTHING_AHEAD()]
    if queue[1:] and 0 < order.shown < order.open:
        lines.append(_RESERVE(qty=order.open - order.shown))
    return Reason(Stage.QUEUE, " ".join(lines), allocation.why_placed(exchange, order, queue))


def _exposed_ahead(exchange: Exchange, side: Side, rank: int) -> Iterator[Order]:
    """An exposed order trades at the best price on the other side, which may be behind a resting order's."""
    price = exchange.best(side.contra)
    exposed = (each for each in map(exchange.orders.__getitem__, exchange.auctions) if each.side is side)
    return (each for each in exposed if price and side.reaches(price, rank) and side.reaches(each.reach, price))


def _overtaken(exchange: Exchange, order: Order, rank: int, queue: list[Order]) -> Iterator[Reason]:
    """On equities, why an order that came later stands ahead."""
    ahead = takewhile(lambda each: each is not order, () if exchange.venue.options else queue)
    if later := next((each for each in ahead if each.stamp > order.stamp), None):
        clause = allocation.ahead_of(exchange.books[order.side].levels[rank], later, order, False)
        yield Reason(Stage.QUEUE, as_sentence(told(clause, exchange.venue, other=later.id)), clause)


def _barred_from_trading(exchange: Exchange, order: Order, rank: int) -> Iterator[Reason]:
    side, shown = order.side, exchange.books[order.side.contra].quote()
    if least := min_qty.minimum(order):
        text = (_MINIMUM if least == order.terms.min_qty else _MINIMUM_SHRUNK)(qty=least)
        yield Reason(Stage.QUEUE, text, citing(Rule.MIN_QTY_RANK))
    if order.discretion and shown and side.beyond(shown, rank) and side.reaches(order.discretion, shown):
        yield Reason(Stage.QUEUE, _DISCRETION_BLOCKED(side=side, price=shown), locked_book.JUMPS_TO_DISCRETION)


def _lock(exchange: Exchange, order: Order, rank: int) -> list[Reason]:
    level = exchange.books[order.side.contra].levels.get(rank)
    if level is None or (other := next(level.each(), None)) is None:
        return []
    for shown, hidden in (other, order), (order, other):
        if shown.display == rank:
            text = _LOCKED_BY_DISPLAY(hidden=hidden.id, shown=shown.id, price=rank)
            return [Reason(Stage.QUEUE, text, citing(Rule.LOCKED_BOOK))]
    lines, pair = [_LOCKED_UNSEEN(other=other.id, price=rank)], sorted((order, other), key=lambda each: -each.stamp)
    for one, two in pair, pair[::-1]:
        if min_qty.minimum(one) > two.open or Word.POST_ONLY in one.terms.words:
            lines.append((_TOO_SMALL if min_qty.minimum(one) > two.open else _POST_ONLY)(id=one.id, other=two.id))
            # The filing speaks only of the later order's instruction.
            rule = Rule.MIN_QTY_RANK if one is pair[1] and min_qty.minimum(one) > two.open else Rule.HIDDEN_LOCK
            return [Reason(Stage.QUEUE, " ".join(lines), citing(rule))]
    return [Reason(Stage.QUEUE, " ".join([*lines, _BOTH_RESTING()]), moving.AS_IF_NEW)]


def _size(orders: Iterable[Order]) -> int:
    return sum(order.open for order in orders)


def _ordinal(number: int) -> str:
    suffix = "th" if 10 <= number % 100 <= 20 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
    return f"{number:,}{suffix}"
