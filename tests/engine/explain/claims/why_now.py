"""Why's account of the present: where an order stands, its queue, and what moves it."""

import re
from fractions import Fraction
from itertools import takewhile

from msgspec.structs import replace

from engine import Cancel, Instruction, NewOrder, Respond, SetAway, Status, Word, events
from engine.explain import movers, queue_place, standing
from engine.explain.sentences import where_now
from engine.vocabulary import commands
from engine.vocabulary.clock import format_time
from engine.vocabulary.commands import Quote
from engine.vocabulary.side import BUY, SELL
from tests.engine.explain.claims.forecast import FORECAST
from tests.engine.explain.claims.reasons_for_auctions import WAITING
from tests.engine.explain.claims.reasons_for_prices import STAYS, band_touches, bands_touch_nbbo
from tests.engine.explain.happened import SIDES, set_aside, trades_of
from tests.engine.explain.market import Market, has, meeting, pegged, value

COUNTS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"]
PEGS = {"MidPoint Peg": "mid-peg", "MidPoint Peg (alternative)": "mid-peg-alt", "MidPoint Discretionary": "mdo"}
PEGS |= {"Market Maker Peg": "mm-peg", "Primary Peg": "primary-peg", "Market Peg": "market-peg"}


class Asked:
    """An order that Why is asked about, after a step."""

    def __init__(self, step, name, market=None):
        self.step, self.exchange, self.now = step, step.after, market or Market(step.after)
        self.order, self.history = step.after.order(name), step.history(name)
        self.side, self.quoted = self.order.side, []
        self.trades = [each for each in self.history if isinstance(each, events.Traded)]

    def after(self, *sent):
        """The order and its own events, had these commands been sent."""
        twin = self.exchange.fork()
        happened = [event for command in sent for event in twin.submit(command)]
        return twin.order(self.order.id), [each for each in happened if self.order.id in events.orders_in(each)]

    def played(self, size=1_000_000):
        """As `after`, for the change in the "if" sentence that is being checked."""
        later = self.heard[next(at for at, each in enumerate(self.heard) if each is self.this) :]
        words = next(each for each in later if each.name == "experiments.IF").fields["change"]
        words = words.removesuffix(" in large size")
        changes = [next(each for each in self.heard if each.text == text) for text in re.split(", | and ", words)]
        return self.after(*(command for each in changes for command in commands_for(self, each, size)))


def asked_about(step, every=1):
    """In a scenario each order that was touched, and at its end all. On a random day one, at every so many steps."""
    touched = [name for event in step.events for name in events.orders_in(event)]
    names = [name for name in dict.fromkeys([*touched, *step.after.orders]) if step.after.order(name)]
    if step.scripted and not step.last:
        names = [name for name in names if name in touched]
    elif not step.scripted:
        names = [names[step.number // every % len(names)]] if names and not step.number % every else []
    market = Market(step.after) if names else None
    return [Asked(step, name, market) for name in names]


def speak(step):
    for s in asked_about(step, every=2):
        yield s, lambda s=s: standing.headline(s.exchange, s.order, s.history).text
        for part_of_why in queue_place, movers:
            yield s, lambda s=s, said=part_of_why: [each.text for each in said.reasons(s.exchange, s.order)]


def size(orders):
    return sum(each.open for each in orders)


def count_is(s, count):
    return len(s.trades) == (COUNTS.index(count) if count in COUNTS else int(count))


def average_is(s, qty, count, price):
    exact = Fraction(sum(each.qty * each.price for each in s.trades), qty)
    return qty == s.order.filled and count_is(s, count) and abs(exact - price) <= 50


def short_of_limit(s):
    return s.side.beyond(s.order.reach, s.order.display or s.order.rank)


def queue(s):
    """The orders at its price, by the tiers in the rules and then by time."""

    def place(each):
        if s.now.venue.options:
            return s.now.pro_rata and not has(each, "customer"), each.stamp
        unseen = 3 if has(each, "mid-peg", "mid-peg-alt") else 2 if has(each, "primary-peg", "market-peg") else 1
        return 0 if each.display == each.rank else unseen, each.stamp

    return sorted(s.now.resting(s.side, s.order.rank), key=place)


def ahead_here(s):
    if s.now.pro_rata and not has(s.order, "customer"):
        return [each for each in queue(s) if has(each, "customer")]
    return queue(s)[: [each.id for each in queue(s)].index(s.order.id)]


def better_here(s):
    return size(each for each in s.now.resting(s.side) if s.side.beyond(each.rank, s.order.rank))


def better_away(s):
    quotes = (each.quote(s.side) for each in s.now.protected())
    return sum(each.size for each in quotes if each and s.side.beyond(each.price, s.order.rank))


def exposed(s):
    """The exposed size that an order large enough for all would trade with before this one."""
    if not s.now.auctions:
        return 0
    happened = s.exchange.fork().submit(
        NewOrder("TRIAL", s.side.contra, 1_000_000, s.order.rank, (Instruction(Word.ISO),))
    )
    trades = takewhile(lambda each: s.order.id not in events.orders_in(each), trades_of(happened, "TRIAL"))
    return sum(each.qty for each in trades if events.orders_in(each)[-1] in s.now.auctions)


def all_ahead(s):
    return sum(each.shown or each.open for each in ahead_here(s)) + better_here(s) + better_away(s) + exposed(s)


def cannot_trade_there(s, hidden, price, shown):
    hidden, shown = s.now.order(hidden), s.now.order(shown)
    happened = s.exchange.fork().submit(NewOrder("TRIAL", shown.side, 10_000, price))
    trades = [each for each in happened if isinstance(each, events.Traded) and each.price == price]
    met = any({each.buyer, each.seller} == {"TRIAL", hidden.id} for each in trades)
    return shown.display == hidden.rank == price and hidden.side is not shown.side and not met


def commands_for(s, change, size):
    """What a user would send to bring about a change, going by its words alone."""
    name, fields = change.name.partition(".")[2], change.fields
    side, price = SIDES.get(fields.get("near")), fields.get("price")
    if name in ("NEW_QUOTE", "NAMED_QUOTE"):
        quote = Quote(size, price)
        return [SetAway(fields.get("market", "NEW"), *((quote, None) if side is BUY else (None, quote)))]
    if name == "BACKS_OFF":
        better = [each for each in s.now.protected() if each.quote(side) and side.beyond(each.quote(side).price, price)]
        better.sort(key=lambda each: side.sign * each.quote(side).price)
        return [replace(each, **{fields["near"]: Quote(each.quote(side).size, price)}) for each in better]
    if name == "SELF_HELP_ENDS":
        return [commands.SetSelfHelp(fields["market"], False)]
    if name == "LEVEL_CLEARS":
        return [Cancel(each.id) for each in s.exchange.queue_at(side, price)]
    if name == "AUCTION_RUNS_OUT":
        return [commands.At(auction_of(s)[0].time)]
    return [{"BANDS_LIFTED": commands.SetBands(None), "RESTRICTION_LIFTED": commands.SetShortRestriction(False)}[name]]


def changes_it(s):
    order, own = s.played()
    was, now = (
        (each.status, each.open, each.rank, each.display, each.discretion, each.posted_price)
        for each in (s.order, order)
    )
    return was != now or any(isinstance(each, events.Routed) for each in own)


def needs_size(s):
    large, small = (
        [type(each) for each in s.played(size)[1] if not isinstance(each, events.REMARKS)] for size in (1_000_000, 1)
    )
    return large != small


def auction_of(s):
    """The end of the order's auction, or of the one that it answers, if no command comes."""
    auction = s.now.auctions[s.order.responds_to or s.order.id]
    happened = s.exchange.fork().submit(commands.At(auction.ends))
    ended = next(each for each in happened if isinstance(each, events.AuctionEnded) and each.order == auction.order)
    return ended, happened[: happened.index(ended)]


def ends_with_an_older(s, first, far):
    ended, before = auction_of(s)
    routed = any(isinstance(each, events.Routed) and each.order == first for each in before)
    return routed and first in s.now.auctions and SIDES[far] is ended.side.contra


def with_nothing_in_its_way(s):
    """The order, once every away quote, band, restriction and order on the other side has gone."""
    contra = [Cancel(each.id) for each in s.now.resting(s.side.contra)]
    quotes = [commands.RemoveAway(name) for name in s.now.markets]
    return s.after(*contra, commands.SetBands(None), commands.SetShortRestriction(False), *quotes)[0]


def goes_no_farther(s, direction):
    freed = with_nothing_in_its_way(s)
    return direction and not (freed.rank and s.side.beyond(freed.rank, s.order.rank))


def stays_short(s):
    return short_of_limit(s) and goes_no_farther(s, True)


def discretion_blocked(s, price):
    happened = s.exchange.fork().submit(NewOrder("TRIAL", s.side.contra, 10_000, price))
    there = price == s.now.displayed(s.side.contra) and s.side.reaches(s.order.discretion, price)
    return there and not trades_of(trades_of(happened, "TRIAL"), s.order.id)


def overtaken(s, other, rival):
    other = s.now.order(other)
    return rival == s.order.id and other.stamp > s.order.stamp and other.id in [each.id for each in ahead_here(s)]


def only_dark_in_reach(s):
    quoted = [(each.dark, s.now.quote(each.market, s.side.contra)) for each in s.now.markets.values()]
    away = s.now.away(s.side.contra)
    dark = any(dark and price and s.side.reaches(s.order.rank, price) for dark, price in quoted)
    return dark and not (away and s.side.reaches(s.order.rank, away))


def least_size(s):
    return min(value(s.order, "min-qty"), s.order.open)


def held_back(s):
    return pegged(s.order) and s.side.beyond(s.now.peg_price(s.order), s.order.rank)


def behind(s, price, meets):
    """Whether it is ranked at a price on the other side, or as near to it as it can be displayed."""
    if not s.side.reaches(wanted := s.now.peg_price(s.order), price) or meets != meeting(wanted, price):
        return False
    return held_back(s) and s.order.rank in (
        price,
        s.now.ticks.behind(s.side, price),
        s.now.ticks.within(s.side, price),
    )


def followed(s, quote):
    return SIDES[quote] is (s.side.contra if has(s.order, "market-peg") else s.side)


def lacks(s, missing):
    sides = [BUY, SELL] if missing == "NBBO" else [SIDES[missing]]
    needed = has(s.order, "mid-peg", "mid-peg-alt") or followed(s, missing)
    return s.order.rank is None and needed and not any(s.now.best(side, pegs=False) for side in sides)


def cancelled_past_its_limit(s, limit):
    """A best price 20% beyond the limit calls for a reset that breaks it. The very lowest limits leave no room."""
    quote = Quote(100, s.now.ticks.within(s.side.contra, limit + s.side.sign * limit // 5))
    others = [Cancel(each.id) for each in s.now.live.values() if each.id != s.order.id]
    sent = SetAway("NEW", *((quote, None) if s.side is BUY else (None, quote)))
    order = s.after(*others, *map(commands.RemoveAway, s.now.markets), sent)[0]
    return order.status is Status.CANCELLED or limit < 5 * s.now.ticks.fine


def would_trade_at_once(s, best):
    happened = s.exchange.fork().submit(Respond("TRIAL", 1, best, s.order.id))
    return trades_of(happened, "TRIAL")


CHECKS = {
    **STAYS,
    "mdo": dict(SUSPENDED_BY_BANDS=band_touches),
    "allocation": dict.fromkeys(["DISPLAYED", "BEFORE_PEG", "BEFORE_MIDPOINT"], overtaken),
    "not_routed": dict(
        DARK_AT_REST=only_dark_in_reach,
        PAST_ROUTING=lambda s: s.side.beyond(s.now.away(s.side.contra), s.order.rank),
        RESTING=lambda s: s.order.terms.strategy and not has(s.order, "aggressive", "super-aggressive"),
    ),
    "halt": dict(FROZEN=lambda s: s.now.halted),
    "post_to_away": dict(
        WAITS=lambda s, market, price: (market, price) == (s.order.posted_at, s.order.posted_price),
        SHORT_TESTED=lambda s: s.now.restricted(s.order),
    ),
    "responses": dict(
        **WAITING,
        WOULD_TRADE=would_trade_at_once,
        WOULD_TRADE_ON_INCREMENT=lambda s, price, best: (
            would_trade_at_once(s, price) and best % s.exchange.setup.sum_increment
        ),
    ),
    "standing": dict(
        FILLED=lambda s: s.order.status is Status.FILLED,
        AT_ONE_PRICE=lambda s, qty, count, price: (
            qty == s.order.filled and count_is(s, count) and all(each.price == price for each in s.trades)
        ),
        ON_AVERAGE=average_is,
        PARTLY_STAGED=lambda s, staged: (
            staged == sum(each.qty for each in s.step.history(s.order.id) if getattr(each, "remover", "") == "nobody")
        ),
        SINCE_CHANGED=lambda s: any(
            each.rule == "staged" and hasattr(each, "number") for each in s.step.history(s.order.id)
        ),
        PART_FILLED=lambda s: s.order.filled and s.order.status is not Status.FILLED,
        REJECTED=lambda s: s.order.status is Status.REJECTED,
        CANCELLED=lambda s, qty: (
            s.order.status is Status.CANCELLED
            and [qty] == [each.qty for each in s.history if isinstance(each, events.Cancelled)]
        ),
        EXPOSED=lambda s, qty, price, ends: (
            (qty, price, ends)
            == (s.order.open, (auction := s.now.auctions[s.order.id]).price, format_time(auction.ends, full=True))
        ),
        RESPONSE=lambda s, to, qty, price: (
            s.order.id in s.now.auctions[to].responses and (qty, price) == (s.order.open, s.order.limit)
        ),
        QUEUED=lambda s, qty, until: (
            s.order.status is Status.PENDING
            and qty == s.order.open
            and (s.now.halted if "resumes" in until else until == format_time(s.order.terms.opens))
        ),
        POSTED=lambda s, market, qty, price: (
            (market, qty, price) == (s.order.posted_at, s.order.open, s.order.posted_price)
        ),
        ON_THE_BOOK=lambda s, qty, where: qty == s.order.open and where == where_now(s.order),
        CUT=lambda s, qty: (
            has(s.order, "stp")
            and s.order.status is Status.FILLED
            and (qty == s.order.entered - s.order.filled or any(each.rule == "replace" for each in s.history))
        ),
        SINCE_MOVED=lambda s, price: s.now.auctions[s.order.id].price != price == s.now.best(s.side.contra),
        UNRANKED=lambda s, qty: qty == s.order.open and s.order.rank is None,
        RESTING=lambda s: s.order.rank == s.order.display,
        HIDDEN=lambda s: has(s.order, "hidden") and s.order.display is None,
        PEG=lambda s, peg: has(s.order, PEGS[peg]),
        SLID=lambda s: s.side.beyond(s.order.rank, s.order.display),
        PRICE_IMPROVING=lambda s: s.order.rank == s.order.limit and not s.now.ticks.allows(s.order.limit),
        ADJUSTED=lambda s: (
            short_of_limit(s)
            and s.order.rank == s.order.display
            and (has(s.order, "adjust", "adjust-multiple") or s.now.venue.options)
        ),
        AT_THE_BAND=lambda s: short_of_limit(s) and s.order.rank == s.now.ticks.within(s.side, s.now.band(s.side)),
        ABOVE_THE_NBB=lambda s: (
            short_of_limit(s) and s.now.restricted(s.order) and s.order.rank == s.now.ticks.ahead(BUY, s.now.best(BUY))
        ),
        LOCKING=lambda s: s.order.rank == s.now.top(s.side.contra),
    ),
    "queue_place": dict(
        ALONE=lambda s, price: price == s.order.rank and len(queue(s)) == 1,
        IN_LINE=lambda s, place, count, price: (
            (price, count) == (s.order.rank, len(queue(s))) and queue(s)[int(place[:-2]) - 1].id == s.order.id
        ),
        SHARING=lambda s, qty, total, price: (
            (qty, price) == (s.order.open, s.order.rank)
            and not has(s.order, "customer")
            and total == size(each for each in queue(s) if not has(each, "customer"))
        ),
        NOTHING_AHEAD=lambda s: not all_ahead(s),
        AHEAD=lambda s, sizes: sum(int(each) for each in re.findall(r"\d+", sizes.replace(",", ""))) == all_ahead(s),
        AT_THIS_PRICE=lambda s, qty: qty == sum(each.shown or each.open for each in ahead_here(s)),
        CUSTOMERS=lambda s, qty: qty == size(each for each in queue(s) if has(each, "customer")),
        BETTER_HERE=lambda s, qty: qty == better_here(s),
        BETTER_AWAY=lambda s, qty: qty == better_away(s),
        IN_AUCTIONS=lambda s, qty: qty == exposed(s),
        RESERVE=lambda s, qty: has(s.order, "reserve") and qty == s.order.open - s.order.shown and len(queue(s)) > 1,
        MINIMUM=lambda s, qty: qty == least_size(s) == value(s.order, "min-qty"),
        MINIMUM_SHRUNK=lambda s, qty: qty == least_size(s) == s.order.open,
        DISCRETION_BLOCKED=discretion_blocked,
        BOTH_RESTING=lambda s: s.now.resting(s.side.contra, s.order.rank),
        LOCKED_BY_DISPLAY=cannot_trade_there,
        POST_ONLY=lambda s, id, other: has(s.now.order(id), "post-only") and s.order.id in (id, other),
        TOO_SMALL=lambda s, id, other: (
            s.now.order(other).open < min(value(one := s.now.order(id), "min-qty"), one.open)
        ),
        LOCKED_UNSEEN=lambda s, other, price: (
            s.now.order(other).side is not s.side
            and s.now.order(other).rank == s.order.rank == price
            and price not in (s.order.display, s.now.displayed(s.side.contra))
        ),
    ),
    "experiments": dict(
        IF=changes_it,
        AS_NEW=lambda s: any(each.side is not s.side for each in s.now.live.values()),
        ENDS_WITH_AN_OLDER=ends_with_an_older,
        NEW_QUOTE=lambda s, near, price: price != s.now.away(SIDES[near]),
        IN_SIZE=needs_size,
        NAMED_QUOTE=lambda s, market, near, price: price != s.now.quote(market, SIDES[near]),
        BACKS_OFF=lambda s, near, falls, price: falls == ("falls" if price < s.now.away(SIDES[near]) else "rises"),
        BANDS_LIFTED=lambda s: s.now.bands,
        RESTRICTION_LIFTED=lambda s: s.now.restricted(s.order),
        SELF_HELP_ENDS=lambda s, market: set_aside(s, market),
        LEVEL_CLEARS=lambda s, near, price: s.now.resting(SIDES[near], price),
        AUCTION_RUNS_OUT=lambda s, ends: ends == format_time(auction_of(s)[0].time, full=True),
        ROUTED_THERE=lambda s: any(isinstance(each, events.Routed) for each in s.played()[1]),
    ),
    "forecast": FORECAST,
    "movers": dict(
        AT_LIMIT=lambda s, limit, forward: (
            limit == s.order.rank and goes_no_farther(s, forward == ("higher" if s.side is BUY else "lower"))
        ),
        SHORT_OF_LIMIT=short_of_limit,
        NO_NEARER=stays_short,
        EVEN_THEN=stays_short,
        SWEPT=lambda s, away, meets: (
            has(s.order, "iso")
            and s.side.reaches(s.order.display, away)
            and meets.startswith(meeting(s.order.display, away))
        ),
        NOT_ROUTED=lambda s, price: s.side.reaches(s.order.reach, price),
        NOT_TAKEN=lambda s, market, price: market == s.order.posted_at and s.side.reaches(s.order.limit, price),
        ODD_LOT=lambda s, price, near: (
            s.now.venue.round_lot == 100
            and price != s.now.best(SIDES[near])
            and 0
            < sum(
                each.shown
                for each in s.now.resting(SIDES[near])
                if each.display and each.side.reaches(each.display, price)
            )
            < 100
        ),
        FOLLOWS=lambda s: s.order.rank == s.now.peg_price(s.order),
        FOLLOWS_EITHER=lambda s: has(s.order, "mid-peg-alt") and s.order.rank == s.now.peg_price(s.order),
        RESET_HAS_A_LIMIT=cancelled_past_its_limit,
        KEEPS_DISTANCE=lambda s, NEAR, below: (
            has(s.order, "mm-peg") and (NEAR, below) == (("NBB", "below") if s.side is BUY else ("NBO", "above"))
        ),
        PEG_AT_LIMIT=lambda s: held_back(s) and s.order.rank == s.order.limit,
        PEG_AT_BAND=lambda s, price: held_back(s) and s.order.rank == s.now.ticks.within(s.side, price),
        PEG_ABOVE_NBB=lambda s, price: (
            held_back(s) and s.now.restricted(s.order) and s.order.rank == s.now.ticks.ahead(BUY, price)
        ),
        PEG_BEHIND_OURS=behind,
        PEG_BEHIND_QUOTE=behind,
        TO_MIDPOINT=lambda s, price: s.order.discretion == price,
        TO_LIMIT=lambda s, limit, price: s.order.discretion == limit and s.side.beyond(price, limit),
        TO_BAND=lambda s, price: s.order.discretion == s.now.ticks.within(s.side, price) != s.now.midpoint,
        SUSPENDED=lambda s: s.order.discretion is None and bands_touch_nbbo(s.now),
        NO_REFERENCE=lacks,
        CROSSED=lambda s: s.order.rank is None and s.now.condition(pegs=False) == "crossed",
        MIDPOINT=lambda s, price: has(s.order, "mid-peg", "mid-peg-alt") and price == s.now.peg_price(s.order),
        QUOTE=lambda s, NEAR: has(s.order, "mdo", "primary-peg", "market-peg") and followed(s, NEAR),
        INSIDE_QUOTE=lambda s, price: (
            has(s.order, "mid-peg-alt") and s.now.peg_price(s.order) == s.now.ticks.ahead(s.side, price)
        ),
        WITH_OFFSET=lambda s, sign, offset: value(s.order, "offset") == (offset if sign == "plus" else -offset),
    ),
}
