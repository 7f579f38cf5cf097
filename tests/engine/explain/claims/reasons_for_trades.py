"""Why an order traded or was routed as it did, and why it passed another order or a quote by."""

from fractions import Fraction

from engine import Status, events
from engine.vocabulary.away_names import answers_to
from engine.vocabulary.prices import CENT, DOLLAR
from engine.vocabulary.side import BUY, SELL
from tests.engine.explain.happened import SIDES, lawful, set_aside, trades_of, wants
from tests.engine.explain.market import has, meeting, multiple, pegged, value

MIDPOINT_PEGS = ("mid-peg", "mid-peg-alt")
NAMED = {"RDOT": "NYSE", "RDOX": "NYSE", "INET": "NASDAQ", "ROLF": "LAVA"}


def ahead(holds):
    """`holds` is given the order that traded and a rival, which must be waiting on the same side."""

    def check(s, rival):
        rival = s.now.order(rival)
        return rival.open and rival.side is s.other.side and rival.id != s.other.id and holds(s, s.other, rival)

    return check


def routes_next(s):
    """Whether the order is routed straight after this trade."""
    following = next(iter(s.later), None)
    return isinstance(following, events.Routed) and following.order == s.order.id


def shown_at(s, order):
    return order.display == (s.other.rank or s.price)


def customer(order):
    return has(order, "customer")


def sharers(s):
    """The sizes that were sharing pro rata, as they were before the first of them traded."""
    same = (each for each in s.step.events if isinstance(each, events.Traded))
    first = next(
        each
        for each in same
        if (each.remover, each.price) == (s.order.id, s.price)
        and not customer(s.now.order(events.orders_in(each)[-1]))
        and len(events.orders_in(each)) == 2
    )
    market = s.step.market_at(first)
    responses = [each for each in market.live.values() if each.responds_to == s.order.id and each.limit == s.price]
    return {each.id: each.open for each in (*market.resting(s.other.side, s.price), *responses) if not customer(each)}


def left_over(s, qty, total):
    return qty - sum(qty * size // total for size in sharers(s).values())


def pro_rata(rounding):
    def check(s, total, qty, held, share):
        exact, said = Fraction(qty * held, total), s.this.fields
        if said.get("whole", int(exact)) != int(exact):
            return False
        if "spare" in said and total == sum(sharers(s).values()) and said["spare"] != left_over(s, qty, total):
            return False
        summed = total == sum(sharers(s).values()) or s.other.responds_to or has(s.order, "stp")
        return (
            summed
            and held == s.other.open
            and int(share) == int(exact)
            and abs(exact - Fraction(str(share))) <= Fraction(1, 100 if exact % 1 > 0.99 else 200)
            and rounding(s.event.qty, exact)
        )

    return check


def rounded_up(s, total, qty, held, share):
    return pro_rata(lambda got, exact: 0 < got - exact < 1)(s, total, qty, held, share)


def largest_fraction(s, total, qty, held, share):
    """Everyone with as large a fraction is rounded up too."""
    sizes = sharers(s)
    spare = left_over(s, qty, total)
    as_large = sum(qty * size % total >= qty * held % total for size in sizes.values())
    return rounded_up(s, total, qty, held, share) and (as_large <= spare or total != sum(sizes.values()))


def wins_a_tie(s, total, qty, held, share, tied, which):
    size = sharers(s).get(tied, s.before.order(tied).open)
    wins = held > size if which == "larger size" else held == size and s.other.stamp < s.now.order(tied).stamp
    return rounded_up(s, total, qty, held, share) and qty * size % total == qty * held % total and wins


def collar(s, side):
    best = s.now.best(side.contra)
    return best + side.sign * max(5 * CENT, best // 200)


def through(s, market, away, far):
    return SIDES[far].beyond(away, s.price) and away == s.now.quote(market, SIDES[far])


def would_jump(s, against):
    return any(each.display == against for each in s.now.resting(s.side)) and s.side.reaches(against, s.price)


def half_inside(s, locking):
    return would_be_locked(s, locking) and 0 < s.side.sign * (s.price - locking) <= CENT // 2


def would_be_locked(s, locking):
    return any(each.display == locking for each in s.now.resting(s.side))


def least_discretion(s, rank):
    """The trade is at the incoming order's own price, unless something else stops that order sooner."""
    other = s.other
    inside = other.side.beyond(s.price, rank) and other.side.reaches(other.discretion, s.price)
    stopped = s.now.bands or s.now.restriction or pegged(s.order) or has(s.order, "discretion") or s.order.rank
    away = [s.now.away(s.side.contra), s.now.crossed and collar(s, s.side)]
    return rank == other.rank and inside and (stopped or s.price in (s.order.limit, *away) or s.now.crossed)


def swaps(word):
    return lambda s: has(s.order, word) and has(s.other, "post-only") and s.order.status is Status.RESTING


def signed(take, fee, rebate, lost):
    """The fee and the rebate, each below zero if its words say that it goes the other way."""
    assert ("less" in fee) == ("saved" in lost)
    return -take if "earned" in fee else take, -rebate if "saved" in lost else rebate


def gain_is(s, gain, take, rebate):
    poster = s.order if has(s.order, "post-only") else s.other
    own = [
        poster.reach,
        poster.rank,
        pegged(poster) and wants(s, poster),
        s.now.ticks.within(poster.side, poster.reach),
    ]
    return (take, rebate) == (s.now.fees.take, s.now.fees.rebate) and (
        any(price and 0 <= abs(price - s.price) - gain <= CENT // 2 for price in own)
        or pegged(poster)
        or s.other.display != s.other.rank
    )


def strategy_of(s):
    return value(s.order, "route") or s.now.venue.default_strategy


def goes_to(s, name):
    market, strategy = s.now.markets[name], strategy_of(s)
    named = value(s.order, "destination") or value(s.order, "destination-on-open")
    if named or answers_to(name, NAMED.get(strategy)):
        return not named or answers_to(name, named)
    return strategy in (("ROUT", "ROUZ", "RDOT") if market.dark else ("ROUT", "ROUX"))


def routes_to(s, strategy, places):
    by_the_rules = {"ROUX": "displayed quotes", "ROUZ": "dark venues", "RDOT": "dark venues and NYSE"}
    return strategy == strategy_of(s) and places == (NAMED | by_the_rules)[strategy] and not s.now.venue.options


def best_it_can_get(s):
    prices = [s.now.quote(each.market, s.side.contra) for each in s.now.protected()]
    return not any(price and s.side.beyond(s.price, price) for price in prices)


def never_routed(*words):
    return lambda s: has(s.order, *words)


def prevented(s, incoming, resting, mode):
    """For two orders that may not trade: whether the incoming one is cancelled, and whether the resting one is."""
    one, two = s.now.order(incoming), s.now.order(resting)
    owners = {dict(each.terms.instructions).get("stp-firm", each.terms.participant).upper() for each in (one, two)}
    same = len(owners) == 1 and value(one, "stp") == mode
    cancels = (each for each in s.step.events if isinstance(each, events.Cancelled))
    cancelled = {each.order for each in cancels if {incoming, resting} <= set(dict(each.clause.facts).values())}
    return same and has(two, "stp") and (incoming in cancelled, resting in cancelled)


def barred_price(s):
    """The price at which the two would have traded: the other order's rank, or half an increment inside a lock."""
    price = s.other.rank if s.other and isinstance(s.event, events.Traded) else s.price
    locked = s.other and any(each.display == price for each in s.now.resting(s.side))
    return price + s.side.sign * (s.now.ticks.tick_size(price) // 2) if locked else price


def self_trade(*cancelled):
    return lambda s, incoming, resting, mode: prevented(s, incoming, resting, mode) in cancelled


def cancels_both(*modes):
    return lambda s, incoming, resting, mode: mode in modes and prevented(s, incoming, resting, mode) == (True, True)


def same_size(s, incoming, resting, mode):
    sizes = {
        each.qty for each in s.step.events if isinstance(each, events.Cancelled) and each.order in (incoming, resting)
    }
    return len(sizes) == 1 and cancels_both("smallest", "decrement")(s, incoming, resting, mode)


def cancelled_sizes(s):
    return [each.qty for each in s.step.events if isinstance(each, events.Cancelled)]


def offered(s):
    """All the size on our book that the order's limit meets, by rank or by discretion."""
    reach = s.order.reach + s.side.sign * s.order.terms.discretionary_range
    return sum(
        each.open for each in s.now.resting(s.side.contra) if s.side.reaches(reach, each.discretion or each.rank)
    )


def can_get(s, gets, size):
    """It is less than `size`, and what it "can get" is not behind a better away quote."""
    available = int(gets.split()[-1].replace(",", ""))
    away, contra = s.now.away(s.side.contra), s.now.resting(s.side.contra)
    if gets.startswith("could") or away is None or has(s.order, "iso") or s.now.crossed:
        return available < size and (available <= offered(s) or s.now.auctions)
    free = sum(each.open for each in contra if s.side.reaches(away, each.discretion or each.rank))
    return available < size and (available <= free or s.now.auctions)


def only_one_has_it(s, guarded):
    pair = s.order, s.other
    return len({each.terms.participant.upper() for each in pair}) == 1 and [
        each.id for each in pair if has(each, "stp")
    ] == [guarded]


def no_longer_barred(s, cause):
    """The order was told earlier that it could not take this price, and the thing named has been there since."""
    told = (each for each in s.step.history(s.order.id) if isinstance(each, events.Passed))
    markets = s.step.markets_until(s.event)
    stood = {
        "a price band": lambda market: market.bands,
        "self-help": lambda market: market.set_aside,
        "the short sale restriction": lambda market: market.restriction,
        "a better protected quote": lambda market: s.side.beyond(s.price, market.best(s.side.contra) or s.price),
    }[cause]
    return any(each.price == s.price for each in told) and any(map(stood, markets))


def odd_lot_left(s, left):
    market = (s.event.seller if s.side is BUY else s.event.buyer).removeprefix(events.AWAY)
    quotes = (
        each.markets[market].quote(s.side.contra) for each in s.step.markets_until(s.event) if market in each.markets
    )
    sizes = [each.size for each in (*quotes, getattr(s.command, "offer" if s.side is BUY else "bid", None)) if each]
    return left < 100 and left + s.event.qty in sizes and s.now.quote(market, s.side.contra) is None


def holds_the_other(s, edge, best, width):
    return s.now.crossed and edge == collar(s, s.other.side) and width == abs(edge - best)


def goes_no_farther(s, worst):
    own = s.order.reach, s.order.rank, s.order.discretion, wants(s), s.now.away(s.side.contra)
    stopped = worst in own or s.now.bands or s.now.restricted(s.order) or has(s.order, "discretion", "mdo")
    return stopped and s.side.beyond(s.now.ticks.within(s.other.side, collar(s, s.other.side)), worst)


def price_tested(s, seller, bid):
    return s.now.restricted(seller) and s.price <= bid


def improves_on(s, own, reach, gain):
    return (
        (own == "pegged") == pegged(s.order)
        and s.side.reaches(s.order.reach, reach)
        and gain <= abs(reach - s.price) + CENT // 2
    )


def out_of_its_reach(s):
    """The other order's limit, with any range, reaches the price, and the prices that it has now do not."""
    other, side = s.other, s.other.side
    whole = other.reach + side.sign * other.terms.discretionary_range
    return side.reaches(whole, s.price) and side.beyond(s.price, other.discretion or other.rank)


def put_it_there(s, cause):
    """The thing named stood when the other order was given its rank."""
    priced = [each for each in s.step.history(s.other.id) if isinstance(each, events.Rested | events.Repriced)]
    last = next(each for each in reversed(priced) if getattr(each, "was_rank", None) != each.rank)
    return {
        "the short sale restriction": s.other.short == "short"
        and s.now.ticks.behind(BUY, s.other.rank) <= (last.against or 0),
        "a price band": "band" in last.rule,
        "Price Adjust": s.other.terms.adjusts and last.rank == last.display,
        "sliding": last.display is not None,
    }.get(cause, last.against == last.rank or cause == "re-pricing" or multiple(s.other))


UNROUTED = {
    "immediate": dict(UNROUTED=never_routed("fok")),
    "iso": dict(UNROUTED=never_routed("iso")),
    "market_maker_peg": dict(UNROUTED=never_routed("mm-peg")),
    "mdo": dict(UNROUTED=never_routed("mdo")),
    "midpoint": dict(UNROUTED=never_routed(*MIDPOINT_PEGS)),
    "min_qty": dict(UNROUTED=never_routed("min-qty")),
    "nds": dict(UNROUTED=never_routed("nds")),
    "offset_pegs": dict(UNROUTED=lambda s, peg: has(s.order, peg.lower().replace(" ", "-"))),
    "post_only": dict(UNROUTED=never_routed("post-only")),
    "routing": dict(BOOK_ONLY=never_routed("book-only")),
    "step_up": dict(SUM_ONLY=never_routed("sum-only")),
}
"""The reasons that an order is never routed, which Why gives too."""

CHECKS = {
    "aggressive": dict(
        ROUTES=lambda s, away, meets, kind: (
            has(s.order, kind) and meets.startswith(meeting(s.order.rank, away)) and s.side.reaches(s.order.rank, away)
        ),
        SWAPS=swaps("super-aggressive"),
        ONLY_DISPLAYED=lambda s: has(s.other, "super-aggressive") and s.order.terms.hidden,
    ),
    "allocation": dict(
        EARLIER=ahead(
            lambda s, first, rival: first.stamp < rival.stamp and first.rank == rival.rank and not s.now.venue.options
        ),
        DISPLAYED=ahead(
            lambda s, first, rival: shown_at(s, first) and not shown_at(s, rival) and first.rank == rival.rank
        ),
        BEFORE_RESERVE=lambda s, rival: has(s.now.order(rival), "reserve") and s.now.order(rival).rank == s.other.rank,
        BEFORE_DISCRETION=ahead(
            lambda s, first, rival: (
                rival.side.beyond(s.price, rival.rank) and rival.side.reaches(rival.discretion, s.price)
            )
        ),
        EARLIER_DISCRETION=ahead(
            lambda s, first, rival: (
                first.stamp < rival.stamp
                and all(
                    each.side.beyond(s.price, each.rank) and each.side.reaches(each.discretion, s.price)
                    for each in (first, rival)
                )
            )
        ),
        BEFORE_MIDPOINT=ahead(lambda s, first, rival: has(rival, *MIDPOINT_PEGS) and not has(first, *MIDPOINT_PEGS)),
        BEFORE_PEG=ahead(
            lambda s, first, rival: (
                has(rival, "primary-peg", "market-peg") and not has(first, "primary-peg", "market-peg", *MIDPOINT_PEGS)
            )
        ),
        CUSTOMER=ahead(lambda s, first, rival: customer(first) and not customer(rival)),
        EARLIER_CUSTOMER=ahead(
            lambda s, first, rival: customer(first) and customer(rival) and first.stamp < rival.stamp
        ),
        FIRST_IN_TIME=ahead(
            lambda s, first, rival: first.stamp < rival.stamp and s.step.after.setup.allocation == "time"
        ),
        CUSTOMER_WAITS=ahead(lambda s, first, rival: customer(rival) and not customer(first)),
        SHARE=pro_rata(lambda got, exact: got == exact),
        ROUNDED_DOWN=pro_rata(lambda got, exact: 0 < exact - got < 1),
        ROUNDED_UP=largest_fraction,
        WINS_A_TIE=wins_a_tie,
        NOTHING=lambda s, rival: (
            s.now.order(rival).open
            and not any(s.order.id in events.orders_in(each) for each in trades_of(s.step.events, rival))
        ),
    ),
    "bands": dict(BEYOND=lambda s, above, limit: (BUY if above == "above" else SELL).beyond(barred_price(s), limit)),
    "crossed_market": dict(
        ROUTES_FIRST=lambda s, limit: s.now.crossed and s.side.beyond(s.price, limit),
        NOT_ON_ITS_ROUTE=lambda s: (
            s.now.crossed and not goes_to(s, s.event.market) and s.side.beyond(s.now.top(s.side.contra), s.price)
        ),
        TRADES_THROUGH=lambda s, market, away, far: s.nbbo_has_been("crossed") and through(s, market, away, far),
        ISO_IS_EXEMPT=lambda s: (
            s.now.crossed
            and (has(s.order, "iso") or has(s.other, "iso"))
            and max(s.price - s.now.best(SELL), s.now.best(BUY) - s.price) > 5 * CENT
        ),
        ALLOWED_ANYWAY=lambda s: s.now.crossed and (has(s.order, "iso") or has(s.other, "iso")),
        COLLARED=lambda s, best, width, limit: (
            s.now.crossed and width == max(5 * CENT, best // 200) and limit == best + s.side.sign * width
        ),
        AT_EDGE=lambda s, edge, best, width, rank: (
            holds_the_other(s, edge, best, width)
            and s.price == s.now.ticks.within(s.other.side, edge) != rank == s.other.rank
        ),
        EDGE_TOO_FAR=holds_the_other,
        LIMIT_TOO_NEAR=goes_no_farther,
    ),
    "discretion": dict(
        ADDS_ONLY=lambda s: (
            has(s.order, "post-only") and s.other.discretion and s.other.side.beyond(s.price, s.other.rank)
        ),
        AT_THE_MIDPOINT=lambda s, price: (
            has(s.order, "mid-peg", "mid-peg-alt")
            and any(price == each.midpoint for each in (s.now, *s.step.markets_until(s.event)))
        ),
        NOT_AT_RANK=lambda s, rank: (
            rank == s.other.rank != s.price
            and s.side.reaches(s.order.reach + s.side.sign * s.order.terms.discretionary_range, rank)
        ),
    ),
    "discretionary_range": dict(
        USES_DISCRETION=lambda s, rank: rank == s.other.limit and least_discretion(s, rank),
        TAKES=lambda s, taker, limit: (
            0 < (order := s.now.order(taker)).side.sign * (s.price - limit) <= value(order, "discretion")
        ),
        BOTH_USE_IT=lambda s: has(s.order, "discretion") and s.side.beyond(s.price, s.order.limit),
    ),
    "held_back": dict(
        BY_BAND=lambda s, band, limit: (
            out_of_its_reach(s) and limit == s.now.band(s.other.side) and s.other.side.beyond(s.price, limit)
        ),
        SUSPENDED=lambda s, NEAR, limit, position, best: (
            has(s.other, "mdo")
            and out_of_its_reach(s)
            and s.other.side.reaches(s.now.midpoint, s.price)
            and SIDES[NEAR].reaches(best, limit)
            and position == ("at" if limit == best else "below" if limit < best else "above")
        ),
        REPRICED=lambda s, limit, rank, cause: (
            out_of_its_reach(s) and (limit, rank) == (s.other.limit, s.other.rank) and put_it_there(s, cause)
        ),
        NO_RANGE=lambda s: out_of_its_reach(s) and has(s.other, "discretion") and s.other.rank != s.other.limit,
        BY_RESTRICTION=lambda s, bid: out_of_its_reach(s) and price_tested(s, s.other, bid),
    ),
    "immediate": dict(
        TOO_LITTLE=lambda s, gets, size: has(s.order, "fok") and size == s.order.open and can_get(s, gets, size)
    ),
    "iso": dict(
        TRADES_THROUGH=lambda s, market, away, far, sweeper: (
            has(s.now.order(sweeper), "iso") and through(s, market, away, far)
        )
    ),
    "locked_book": dict(
        JUMPS=would_jump,
        UNDER_A_DOLLAR=lambda s, against: against < DOLLAR and would_be_locked(s, against),
        GOES_AHEAD=lambda s, rival: (
            (rival := s.now.order(rival)).side is s.side and rival.rank == s.price != rival.display
        ),
        INSIDE=lambda s, locking: s.other.rank == locking and half_inside(s, locking),
        THROUGH=lambda s, locking: s.other.side.beyond(s.other.rank, locking) and half_inside(s, locking),
        FINER=lambda s: DOLLAR - CENT // 2 < s.price < DOLLAR,
    ),
    "mdo": dict(
        SUB_PENNY=lambda s: (has(s.order, "mdo") or has(s.other, "mdo")) and s.event.against % CENT,
        NO_HALF=lambda s, against: (has(s.order, "mdo") or has(s.other, "mdo")) and would_be_locked(s, against),
        USES_DISCRETION=lambda s, rank: has(s.other, "mdo") and least_discretion(s, rank),
        TAKES=lambda s, rank: (
            has(s.order, "mdo") and s.side.beyond(s.price, rank) and s.side.reaches(s.order.reach, s.price)
        ),
        AT_MIDPOINT=lambda s: has(s.order, "mdo") and has(s.other, "mdo") and s.other.rank != s.price == s.now.midpoint,
        MAY_SUB_PENNY=lambda s, partner: (
            s.price % CENT
            and all(has(each, "mdo", *MIDPOINT_PEGS * ("MidPoint" in partner)) for each in (s.order, s.other))
        ),
    ),
    "min_qty": dict(
        TOO_LITTLE=lambda s, gets, size: (
            can_get(s, gets, size) and size == min(value(s.order, "min-qty"), s.order.open)
        ),
        ADDS_UP=lambda s, id, size: (
            s.event.qty
            < size
            <= sum(
                each.qty for each in s.step.events if isinstance(each, events.Traded) and id in events.orders_in(each)
            )
        ),
        SHRINKS=lambda s, owner, left, minimum: (
            s.now.order(owner).open <= left < minimum == value(s.now.order(owner), "min-qty")
        ),
        TOO_SMALL=lambda s, size, left: (
            left < size == min(value(s.other, "min-qty"), s.other.open) and left <= s.order.open
        ),
    ),
    "nds": dict(SWAPS=swaps("nds")),
    "not_routed": dict(
        BARRED_TWICE=lambda s: (
            s.now.restricted(s.order)
            and (
                s.price != s.now.best(BUY)
                or s.now.bands
                or s.price > (s.now.best(SELL) or s.price)
                or not goes_to(s, s.event.market)
            )
        ),
        NO_DARK=lambda s: s.now.venue.options and s.now.markets[s.event.market].dark,
        DARK_UNPROTECTED=lambda s: (
            s.now.markets[s.event.market].dark
            and goes_to(s, s.event.market)
            and s.side.beyond(trades_of(s.step.events, s.order.id)[-1].price, s.price)
        ),
        ONLY_IN_RANGE=lambda s: 0 < s.side.sign * (s.price - s.order.limit) <= value(s.order, "discretion"),
        HAD_ITS_TURN=lambda s: s.now.markets[s.event.market].dark and goes_to(s, s.event.market),
    ),
    "pegs": dict(
        OWN_PRICE=lambda s, what, against: (
            (what != "the midpoint" or against == s.now.midpoint)
            and pegged(s.order)
            and s.side.beyond(s.price, against)
            and s.side.reaches(s.order.reach, s.price)
        ),
        WAS_PRICED=lambda s, price: (
            pegged(s.order) and (s.order.filled or s.now.bands or s.now.restriction or s.side.reaches(wants(s), price))
        ),
        HELD=lambda s, peg, cause, against: (
            s.side.reaches(peg, s.price)
            and against == lawful(s)
            and (s.now.bands if "band" in cause else s.now.restricted(s.order))
        ),
        NO_PRICE=lambda s, peg, trouble: (
            pegged(s.now.order(peg))
            and s.now.condition(pegs=False) == ("crossed" if "crossed" in trouble else "no nbbo")
            and ("crossed" in trouble or "NBBO" in trouble or not s.now.best(SIDES[trouble[-3:]], pegs=False))
        ),
    ),
    "post_only": dict(
        NEVER=lambda s: has(s.order, "post-only") and s.now.venue.options,
        PAYS=lambda s, gain, how, cost, take, fee, rebate, lost, own, reach: (
            improves_on(s, own, reach, gain)
            and gain_is(s, gain, *signed(take, fee, rebate, lost))
            and gain >= cost == sum(signed(take, fee, rebate, lost))
            and (gain > cost) == (how == "more than")
        ),
        COSTS_NOTHING=lambda s, removing, take, resting, rebate: (
            has(s.order, "post-only")
            and s.now.fees.take + s.now.fees.rebate <= 0
            and s.now.fees.take == (take if removing == "costs" else -take)
            and s.now.fees.rebate == (rebate if resting == "earns" else -rebate)
        ),
        UNDER_A_DOLLAR=lambda s: has(s.order, "post-only") and s.price < DOLLAR,
        DOES_NOT_PAY=lambda s, gain, against, take, fee, rebate, lost, own, reach: (
            improves_on(s, own, reach, gain)
            and gain_is(s, gain, *signed(take, fee, rebate, lost))
            and gain < against == sum(signed(take, fee, rebate, lost))
        ),
    ),
    "post_to_away": dict(
        TRADES=lambda s: s.order.status is Status.POSTED_AWAY and s.side.reaches(s.order.limit, s.price),
        ELSEWHERE=lambda s, market: (
            s.other.posted_at == market and s.price == s.other.posted_price and s.side.reaches(s.order.reach, s.price)
        ),
        UNBARRED=no_longer_barred,
        FADES=lambda s: s.order.status is Status.POSTED_AWAY and s.order.posted_at == s.event.market,
    ),
    "protection": dict(
        THROUGH=lambda s, limit: s.side.beyond(barred_price(s), limit) and not s.now.crossed,
        AT_QUOTE=lambda s: s.other.side.beyond(s.other.rank, s.price) and s.price == s.now.away(s.side),
        QUOTE_TOO_FAR=lambda s, against: s.other.side.beyond(s.other.rank, against),
        ROUTE_THROUGH=lambda s, best, near: SIDES[near].beyond(best, s.price),
        ROUTE_THROUGH_OURS=lambda s, best, near: (
            SIDES[near].beyond(best, s.price) and best == s.now.displayed(SIDES[near], lot=s.now.venue.round_lot)
        ),
    ),
    "required_size": dict(
        COUNTS_BARRED=lambda s, barred: (
            0 < barred <= s.event.clause.fact("available")
            and (s.now.away(s.side.contra) or s.now.bands or s.now.restriction)
        )
    ),
    "reserve": dict(TRADES_LAST=lambda s: has(s.other, "reserve") and not s.other.shown),
    "resting": dict(RANKED_BETTER=lambda s, display: s.other.display == display != s.price == s.other.rank),
    "rolf": dict(
        ROUTES=lambda s: (strategy_of(s), s.event.market) == ("ROLF", "LAVA"),
        PASSES=lambda s: strategy_of(s) == "ROLF" and s.event.market != "LAVA",
    ),
    "routing": dict(
        ROUTES=best_it_can_get,
        BETTER=lambda s, ours: s.side.beyond(ours, s.price),
        BYPASSES=lambda s: has(s.order, "bypass-book") and s.side.reaches(s.price, s.now.top(s.side.contra)),
        DESTINATION_FIRST=lambda s: (
            has(s.order, "destination-on-open") and s.side.reaches(s.price, s.now.top(s.side.contra))
        ),
        ENTERS_HERE=lambda s: has(s.order, "destination-on-open") and not routes_next(s),
        COMES_BACK=lambda s: has(s.order, "bypass-book") and s.order.status is Status.INCOMING and not routes_next(s),
        OURS_FIRST=lambda s, word, market, away, ours: (
            has(s.order, word)
            and away == s.now.quote(market, s.side.contra)
            and s.side.reaches(s.order.reach, away)
            and s.side.beyond(away, ours)
            and ours in [each.displayed(s.side.contra, lot=100) for each in (s.now, *s.step.markets_until(s.event))]
        ),
        DARK_FIRST=lambda s, strategy: (
            strategy == strategy_of(s) and s.now.markets[s.event.market].dark and goes_to(s, s.event.market)
        ),
        SKIPS_DARK=lambda s, strategy: (
            strategy == strategy_of(s) == "ROUX"
            and best_it_can_get(s)
            and any(each.dark and each.quote(s.side.contra) for each in s.now.markets.values())
        ),
        GOES_THERE=lambda s, strategy, places: routes_to(s, strategy, places) and goes_to(s, s.event.market),
        NAMED_FIRST=lambda s, market: (
            s.now.quote(market, s.side.contra) == s.price
            and list(s.now.markets).index(market) > list(s.now.markets).index(s.event.market)
        ),
        ODD_LOT=odd_lot_left,
        ELSEWHERE=lambda s, strategy, places: routes_to(s, strategy, places) and not goes_to(s, s.event.market),
        FADED=lambda s, qty: qty == next(each.qty for each in reversed(s.earlier) if isinstance(each, events.Routed)),
    ),
    "self_help": dict(
        PASSES=lambda s, market, away, far: set_aside(s, market) and through(s, market, away, far),
        NO_OBSTACLE=lambda s, market, away: set_aside(s, market) and s.side.reaches(s.rank, away),
        RESTS_AGAINST=lambda s, market, meets, away: (
            set_aside(s, market) and s.side.reaches(s.rank, away) and meets == meeting(s.rank, away)
        ),
        UNROUTED=lambda s: s.step.after.away.is_set_aside(getattr(s.event, "market", s.order.posted_at)),
    ),
    "self_trade": dict(
        MODES_NEWEST=self_trade((True, False)),
        MODES_OLDEST=self_trade((False, True)),
        MODES_BOTH=cancels_both("both"),
        MODES_SMALLEST=lambda s, incoming, resting, mode, smaller, larger: (
            [smaller, larger] == sorted(s.now.order(each).open for each in (incoming, resting))
            and self_trade((True, False), (False, True))(s, incoming, resting, mode)
        ),
        MODES_DECREMENT=lambda s, incoming, resting, mode, smaller: (
            smaller in cancelled_sizes(s) and self_trade((True, False), (False, True))(s, incoming, resting, mode)
        ),
        EQUAL=same_size,
        NOT_DECREMENT=lambda s, incoming, resting, mode: (
            value(s.now.order(resting), "stp") != "decrement" and self_trade((True, True))(s, incoming, resting, mode)
        ),
        MOVED=lambda s, incoming: s.before.order(incoming).status in (Status.RESTING, Status.EXPOSED, Status.PENDING),
        BY_DISCRETION=lambda s, resting, price: any(
            (order := each.order(resting))
            and order.discretion
            and order.side.reaches(order.discretion, price)
            and order.side.beyond(price, order.rank)
            for each in s.step.markets_until(s.event)
        ),
        BY_SWAP=lambda s, resting: (
            has(s.now.order(resting), "nds", "super-aggressive")
            and has(s.now.order(s.event.clause.fact("incoming")), "post-only")
        ),
        ONLY_ONE=only_one_has_it,
        STOPPED=lambda s: has(s.order, "stp") and s.step.after.order(s.other.id).status is Status.CANCELLED,
        UNCOUNTED=lambda s, resting: has(s.order, "stp") and has(s.now.order(resting), "stp"),
        GOES_NO_FARTHER=lambda s, resting: (
            value(s.order, "stp") in ("newest", "both", "smallest", "decrement") and has(s.now.order(resting), "stp")
        ),
        FIRST=lambda s: s.now.venue.options and has(s.order, "stp"),
    ),
    "short_sale": dict(
        TESTED=lambda s, id, limit: s.now.restricted(s.now.order(id)) and barred_price(s) <= limit,
        UNROUTED=lambda s: s.now.restricted(s.order),
        EXEMPT=lambda s, seller, position, bid: (
            s.now.restriction
            and s.now.order(seller).short == "short-exempt"
            and s.price <= bid
            and (s.price == bid) == (position == "at")
        ),
        SHOWN_ABOVE=lambda s, seller, position, bid: (
            price_tested(s, s.now.order(seller), bid)
            and s.now.order(seller).display
            and (s.price == bid) == (position == "at")
        ),
        EXEMPT_ROUTES=lambda s: s.now.restriction and s.order.short == "short-exempt",
    ),
    "strategies": dict(
        TO_DESTINATION=lambda s: has(s.order, "destination", "destination-on-open") and goes_to(s, s.event.market),
        NOT_DESTINATION=lambda s, strategy: (
            strategy in (value(s.order, "destination"), value(s.order, "destination-on-open"))
            and not goes_to(s, s.event.market)
        ),
    ),
    "swaps": dict(
        AHEAD=lambda s, rival: (rival := s.now.order(rival)).rank == s.price and rival.display is None,
        NO_GAIN=lambda s: (
            has(s.other, "post-only")
            and s.other.side.sign
            * (
                (
                    s.other.rank
                    or (
                        s.other.side.cap(s.now.peg_price(s.other), s.other.reach)
                        if s.other.terms.peg
                        else s.other.reach
                    )
                )
                - s.price
            )
            < s.now.fees.take + s.now.fees.rebate
        ),
        BARRED_TOO=lambda s: (
            has(s.order, "post-only")
            and (s.now.away(s.side.contra) or s.now.bands or s.now.restriction or s.now.crossed)
        ),
        AHEAD_OF_SLID=lambda s, rival: (
            (rival := s.now.order(rival)).rank == s.price and rival.display not in (None, s.price)
        ),
        NOT_PAST_DISPLAYED=lambda s, word, rival: (
            (rival := s.now.order(rival)).display == s.price
            and has(s.other, word)
            and (s.other.display != s.price or rival.stamp < s.other.stamp)
        ),
    ),
}
for module, table in UNROUTED.items():
    CHECKS.setdefault(module, {}).update(table)
