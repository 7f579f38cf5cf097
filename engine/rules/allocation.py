"""Who trades first among the orders at one price."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from heapq import merge, nsmallest
from itertools import chain, islice, takewhile

from engine.book import Level, Order, State, Terms, by_stamp
from engine.rules import order_entry, reserve, self_trade
from engine.rules.hooks import hooks_of
from engine.rules.instruction import CAPACITY, InstructionRule
from engine.vocabulary import PITCH, Clause, Rule, RuleDefinition, Word, filed, house, published

_PRIORITY = "EDGA Rule 11.9(a)(2)"

PRICE_TIME = RuleDefinition(Rule.PRICE_TIME, "Price, tier, time", equities=filed(_PRIORITY))
PRICE_TIME.note = """The best ranked price trades first, at the resting order's rank. Then tier decides, and then \
time. An ISO, a Market Maker Peg and an MDO at its peg queue as limit orders.
Published: displayed size goes first, and reserve size after hidden and pegged orders.
House choice: the rest of this order of tiers: displayed, hidden limit and slid, hidden Primary and Market Peg, \
midpoint, reserve, discretion."""
_MATCHED = PRICE_TIME.says("", *order_entry.MATCHING)
_EARLIER = PRICE_TIME.says("{other} goes before {rival} because {other} has the earlier timestamp")
_DISPLAYED = PRICE_TIME.says(
    "{other} goes before {rival} because {other} is displayed at this price and {rival} is not",
    published(PITCH, _PRIORITY),
)
_BEFORE_RESERVE = PRICE_TIME.says(
    "{other} goes before {rival}'s reserve, because reserve size waits for the other orders at its price",
    published(PITCH, _PRIORITY),
)
BEFORE_DISCRETION = PRICE_TIME.says(
    "{other} goes before {rival} because {other} is ranked at this price, and {rival} reaches it only by discretion",
    house(_PRIORITY),
)
EARLIER_DISCRETION = PRICE_TIME.says(
    "{other} and {rival} both reach this price only by discretion, and {other} has the earlier timestamp",
    house(_PRIORITY),
)
_BEFORE_MIDPOINT = PRICE_TIME.says(
    "{other} goes before {rival} because {rival} is a MidPoint Peg, which queues behind other orders ranked at its "
    "price",
    house(_PRIORITY),
)
_BEFORE_PEG = PRICE_TIME.says(
    "{other} goes before {rival} because {rival} is a hidden peg, which queues behind limit orders at its price",
    house(_PRIORITY),
)

CUSTOMER_PRIORITY = RuleDefinition(Rule.CUSTOMER_PRIORITY, "Priority Customers first", house("Rule 21.8"))
CUSTOMER_PRIORITY.note = """At each price, Priority Customers are filled first, oldest first. The filing refers to the \
class's matching algorithm, but does not state it."""
_CUSTOMER_MATCHED = CUSTOMER_PRIORITY.says("", *order_entry.MATCHING)
_CUSTOMER = CUSTOMER_PRIORITY.says(
    "{other} goes before {rival} because {other} is a Priority Customer and {rival} is not"
)
_EARLIER_CUSTOMER = CUSTOMER_PRIORITY.says(
    "{other} and {rival} are both Priority Customers, and {other} has the earlier timestamp"
)

PRO_RATA = RuleDefinition(Rule.PRO_RATA, "Pro rata allocation", house("Rule 21.8"))
PRO_RATA.note = """After the customers, the orders at a price share in proportion to size. Shares are rounded down. \
Spare contracts go singly to the largest fractions, then the larger order, then the older. Market makers get no \
entitlement."""
_FIRM_MATCHED = PRO_RATA.says("", *order_entry.MATCHING)
_PROPORTION = (
    "{id} needs {qty:,} at this price, to be shared pro rata among {total:,} contracts. "
    "{other} has {held:,} of the {total:,}, so "
)
_SHARE = PRO_RATA.says(_PROPORTION + "it gets {qty:,} × {held:,}/{total:,} = {share:,.0f}")
_ROUNDED = _PROPORTION + "its share is {qty:,} × {held:,}/{total:,} = {share:,.2f}, rounded down to {whole:,}"
_ROUNDED_DOWN = PRO_RATA.says(_ROUNDED)
_NOTHING = PRO_RATA.says("{rival}'s share rounds down to 0, and {rival} gets no leftover")
_LEFT_OVER = _ROUNDED + ". Rounding leaves {spare:,} over, and leftovers go to the largest fractions. "
_ROUNDED_UP = PRO_RATA.says(_LEFT_OVER + "So {other} gets one more")
_WINS_A_TIE = PRO_RATA.says(_LEFT_OVER + "{tied} has the same fraction, but {other} has the {which} and gets one more")

CLASS_BY_TIME = RuleDefinition(Rule.CLASS_BY_TIME, "A class that allocates by time", house("Rule 21.8"))
CLASS_BY_TIME.note = """In a class set to time, everyone at a price trades by timestamp, Priority Customers and \
waiting responses included.
Filed: each class has its own matching algorithm."""
_TIME_MATCHED = CLASS_BY_TIME.says("", *order_entry.MATCHING)
_FIRST_IN_TIME = CLASS_BY_TIME.says(
    "{other} goes before {rival} because this class allocates by time, and {other} has the earlier timestamp"
)
_CUSTOMER_WAITS = CLASS_BY_TIME.says("{rival} is a Priority Customer, but that gives no priority in this class")

WORDS = (
    InstructionRule(Word.FIRM, "Firm", group=CAPACITY),
    InstructionRule(Word.CUSTOMER, "Customer", Terms(capacity=Word.CUSTOMER), CAPACITY),
    InstructionRule(Word.MARKET_MAKER, "Market maker", Terms(capacity=Word.MARKET_MAKER), CAPACITY),
)

_MOST_TRIALS = 100_000

Share = tuple[Order, int, bool, Clause]
"""An order, the most that it may trade, whether that is reserve size, and the clause that says so."""


def by_tier(level: Level) -> Iterator[Share]:
    """Equities: each tier by time, and then reserve size."""
    reserves = []
    for order in level.each():
        size = order.shown or order.open
        yield order, size, False, _MATCHED
        if size < order.open:
            reserves.append(order)
    for order in sorted(reserves, key=by_stamp) if reserves else ():
        yield order, order.open - order.shown, True, reserve.TRADES_LAST


def ahead_of(level: Level, order: Order, rival: Order, rival_reserve: bool) -> Clause:
    """Equities: why an order traded at a price where a rival was left unfilled."""
    if rival_reserve:
        clause = _BEFORE_RESERVE
    elif order.display == level.price:
        clause = _EARLIER if rival.display == level.price else _DISPLAYED
    else:
        behind = _BEFORE_MIDPOINT if rival.terms.midpoint else _BEFORE_PEG
        clause = _EARLIER if level.tier(order) is level.tier(rival) else behind
    return Clause(clause.rule, clause.says, None, clause.equities, (("rival", rival.id),))


def _customers_first(orders: Iterable[Order]) -> list[Order]:
    return sorted(orders, key=lambda order: (order.terms.capacity is not Word.CUSTOMER, order.stamp))


def in_priority(state: State, level: Level) -> list[Order]:
    """A level's orders in priority. Those that share pro rata stand by time."""
    if not state.venue.options:
        return level.orders()
    return _customers_first(level.orders()) if state.pro_rata else sorted(level.orders(), key=by_stamp)


def in_class(
    state: State, level: Level | None, responses: Sequence[Order], taker: Order, left: Callable[[], int]
) -> Iterator[Share]:
    """Options: the shares of a level's orders and the responses at its price, by the class's algorithm.

    `left` gives what the taker has left. It is called before each share, since a prevented self-trade changes it too.
    """
    return _pro_rata(state, level, responses, taker, left) if state.pro_rata else _by_time(level, responses, left)


def _by_time(level: Level | None, responses: Sequence[Order], left: Callable[[], int]) -> Iterator[Share]:
    """Everyone by timestamp, whether displayed at this price or not. Each clause names an order left unfilled."""
    queues: list[Iterable[Order]] = [sorted(responses, key=by_stamp)]
    if level is not None:
        queues += (level.displayed.values(), level.hidden.values()) if level.hidden else (level.each(),)
    waiting = iter(merge(*queues, key=by_stamp))
    reached, room = [], left()
    while room > 0 and (order := next(waiting, None)):
        reached.append(order)
        room -= order.open
    unreached = list(islice(waiting, 1))
    for order in chain(reached, unreached, waiting):
        if not left():
            return
        clause = _TIME_MATCHED
        rivals = (each for each in (*reached[-1:] * (room < 0), *unreached) if each.stamp > order.stamp)
        if rival := next(rivals, None):
            passes_a_customer = rival.terms.capacity is Word.CUSTOMER is not order.terms.capacity
            clause = _FIRST_IN_TIME.given(rival=rival.id)
            clause = clause.plus(_CUSTOMER_WAITS.given(rival=rival.id) if passes_a_customer else None)
        yield order, min(left(), order.open), False, clause


def _pro_rata(
    state: State, level: Level | None, responses: Sequence[Order], taker: Order, left: Callable[[], int]
) -> Iterator[Share]:
    """Priority Customers by time, then the others in proportion to their size."""
    index, by_id = level.pro_rata_index() if level and not responses else None, state.orders.__getitem__
    queue: Iterable[Order]
    may_self_trade: Iterable[Order]
    if index is None:
        queue = _customers_first([*responses, *(level.orders() if level else ())])
        may_self_trade = others = [order for order in queue if order.terms.capacity is not Word.CUSTOMER]
        total = sum(order.open for order in others)
    else:
        queue = map(by_id, chain((name for _, name in index.customers), (name for _, _, name in index.others)))
        may_self_trade, total = (
            (by_id(name) for _, name in index.others_with_stp.get(taker.terms.participant.upper(), ())),
            index.others_size,
        )
    yield from _customer_shares(iter(queue), left, total)
    prevented = set()
    self_trade_action = hooks_of(taker).self_trade_action
    for order in takewhile(lambda _: left(), may_self_trade) if self_trade_action else ():
        if self_trade_action and self_trade_action(taker, left(), order):
            prevented.add(order.id)
            total -= order.open
            yield order, order.open, False, self_trade.FIRST if total else _FIRM_MATCHED
    if index is not None:
        # No order gets a contract unless every larger one does, so only the largest, and one left out, matter.
        others = sorted((by_id(name) for _, _, name in islice(index.others, left() + len(prevented) + 1)), key=by_stamp)
    yield from _in_proportion([order for order in others if order.id not in prevented], left(), total)


def _customer_shares(queue: Iterator[Order], left: Callable[[], int], shared: int) -> Iterator[Share]:
    """The shares of the customers at the head of a queue. Each clause names an order that is left unfilled."""
    reached, room, rival = [], left(), None
    for order in queue:
        if order.terms.capacity is not Word.CUSTOMER or room <= 0:
            rival = order if room < (shared if order.terms.capacity is not Word.CUSTOMER else 1) else None
            rest = chain([order], queue)
            break
        reached.append(order)
        room -= order.open
    else:
        rest = chain()
    later = takewhile(lambda order: order.terms.capacity is Word.CUSTOMER, rest)
    for order in chain(reached, later):
        if not left():
            return
        unfilled = reached[-1] if room < 0 and order is not reached[-1] else rival
        clause = _EARLIER_CUSTOMER if unfilled and unfilled.terms.capacity is Word.CUSTOMER else _CUSTOMER
        yield (
            order,
            min(left(), order.open),
            False,
            clause.given(rival=unfilled.id) if unfilled and unfilled is not order else _CUSTOMER_MATCHED,
        )


def why_placed(state: State, order: Order, queue: list[Order]) -> Clause:
    """The clause that puts an order behind its neighbour in a queue, or ahead of it if it is first."""
    if len(queue) == 1 or order.rank is None:
        return _FIRM_MATCHED if state.pro_rata else _TIME_MATCHED if state.venue.options else _MATCHED
    if state.venue.options and not state.pro_rata:
        return _FIRST_IN_TIME
    if state.pro_rata:
        return _SHARE if order.terms.capacity is not Word.CUSTOMER is not queue[-2].terms.capacity else _CUSTOMER
    place = max(queue.index(order), 1)
    return ahead_of(state.books[order.side].levels[order.rank], queue[place - 1], queue[place], False)


def first_share(queue: list[Order], order: Order) -> int:
    """The least incoming size that gives this order a contract. In a very deep queue, a size that is sure to."""
    if order.terms.capacity is Word.CUSTOMER:
        return 1 + sum(each.open for each in queue[: queue.index(order)])
    sharing = [each for each in queue if each.terms.capacity is not Word.CUSTOMER]
    total = sum(each.open for each in sharing)
    # Rounding can favour a smaller size over a larger, so each is tried.
    least, sure = max(1, total // (len(sharing) * order.open)), -(-total // order.open)
    sizes = range(least, sure) if (sure - least) * len(sharing) < _MOST_TRIALS else ()
    rounded_up = (qty for qty in sizes if any(share[0] is order for share in _in_proportion(sharing, qty, total)))
    return sum(each.open for each in queue) - total + next(rounded_up, sure)


def _in_proportion(orders: list[Order], qty: int, total: int) -> Iterator[Share]:
    if qty >= total or (len(orders) == 1 and orders[0].open == total):
        yield from ((order, min(qty, order.open), False, _FIRM_MATCHED) for order in orders if qty)
        return
    spare = qty - sum(qty * order.open // total for order in orders)
    largest = nsmallest(spare and spare + 1, orders, key=lambda each: (-(qty * each.open % total), -each.open))
    rounded_up, runner_up = {order.id for order in largest[:spare]}, largest[spare] if largest[spare:] else None
    left_out = next((order for order in orders if qty * order.open < total and order.id not in rounded_up), None)
    for order in orders:
        share, fraction = divmod(qty * order.open, total)
        if share or order.id in rounded_up:
            clause = _ROUNDED_UP if order.id in rounded_up else _ROUNDED_DOWN if fraction else _SHARE
            if clause is _ROUNDED_UP and runner_up and qty * runner_up.open % total == fraction:
                which = "larger size" if order.open > runner_up.open else "earlier timestamp"
                clause = _WINS_A_TIE.given(tied=runner_up.id, which=which)
            clause, left_out = clause.plus(_NOTHING.given(rival=left_out.id) if left_out else None), None
            # To the nearest hundredth, but never shown as the next whole contract.
            hundredths = min((200 * fraction + total) // (2 * total), 99)
            clause = clause.given(held=order.open, total=total, qty=qty, share=(100 * share + hundredths) / 100)
            clause = clause.given(whole=share, spare=spare)
            yield order, share + (order.id in rounded_up), False, clause
