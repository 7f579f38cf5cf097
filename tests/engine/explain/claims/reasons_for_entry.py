"""Why an order was rejected, queued, changed or cancelled at the door."""

import re
from functools import cache

from msgspec.structs import replace

from engine import Exchange, NewOrder, Setup, Status, events
from engine.vocabulary.clock import HOUR, MINUTE
from engine.vocabulary.limits import MAX_AWAY_MARKETS, MAX_QUANTITY
from engine.vocabulary.prices import CENT, MAX_PRICE
from engine.vocabulary.side import BUY
from engine.vocabulary.venues import ALL_VENUES, version_title
from tests.engine.explain.happened import SIDES, standing_trades
from tests.engine.explain.market import has

OPEN, CLOSE = 9 * HOUR + 30 * MINUTE, 16 * HOUR
NEVER_ROUTED = "book-only post-only nds mid-peg mid-peg-alt mdo mm-peg primary-peg market-peg iso fok min-qty".split()  # noqa: SIM905
FOR_ROUTING = "route destination destination-on-open bypass-book aggressive super-aggressive".split()  # noqa: SIM905
FOR_ROUTING += ["then-post", "then-cancel", "post-to-away"]


def quotes(s):
    return [each for each in (s.command.bid, s.command.offer) if each] if hasattr(s.command, "bid") else []


def sizes(s):
    return [each.size for each in quotes(s)] or [s.command.qty]


def prices(s):
    return [each.price for each in quotes(s)] or [s.command.price]


def mended(s, *without):
    """Whether the same objection is gone once the named instructions are left out."""
    kept = tuple(each for each in s.command.instructions if each.word not in without)
    found = s.step.before.objection(replace(s.command, instructions=kept))
    return found is None or (found.reason, found.words) != (s.event.objection.reason, s.event.objection.words)


def both_sent(s, word0, word1):
    return s.sent(word0) and s.sent(word1) and mended(s, word1)


@cache
def venues_named(elsewhere):
    names = re.split(", | or ", elsewhere)
    return [each for each in ALL_VENUES if each.title in names or version_title(each) in names]


def only_elsewhere(s, elsewhere):
    """Sent to each venue that is named, the same command meets no such objection."""
    for venue in venues_named(elsewhere):
        there = Exchange(replace(s.step.before.setup, venue=venue.name, before=venue.before)).submit(s.step.command)
        found = getattr(there[0], "objection", None)
        if found and (found.reason, found.words, found.name) == (
            (own := s.event.objection).reason,
            own.words,
            own.name,
        ):
            return False
    return venues_named(elsewhere) and s.now.venue not in venues_named(elsewhere)


def amended(venue, *, before):
    return lambda s, elsewhere: (
        (s.now.venue.name, s.now.venue.before) == (venue, before) and only_elsewhere(s, elsewhere)
    )


def rejected_there_too(s, one, other):
    there = Exchange(Setup(s.now.venue.name, not s.now.venue.before))
    sent = {each.word for each in s.command.instructions}
    return {one, other} <= sent and isinstance(there.submit(s.command)[0], events.Rejected)


def off_increment(s, amount, asked):
    return asked == s.command.price and amount == s.now.ticks.tick_size(s.command.price) and s.command.price % amount


def afresh(holds):
    """`holds` is given the replace, and the order as it was."""

    def check(s, was=None):
        before = s.before.order(s.order.id)
        return holds(s.command, before) and was in (None, before.open) and s.order.stamp > before.stamp

    return check


def regular_hours(s):
    return OPEN <= s.now.time < CLOSE


def protects(s, market):
    return market in [each.market for each in s.now.protected()]


def lasts(s, word):
    sent = s.sent if isinstance(s.event, events.Rejected) else lambda *words: has(s.order, *words)
    return sent(word) or (word == "day" and not sent("ioc", "fok", "rho", "gtx", "gtd", "pre", "ptx", "ptd"))


def first_trading_time(s):
    return min(opens for opens, _ in s.now.venue.hours.values())


def last_trading_time(s):
    return max(closes for _, closes in s.now.venue.hours.values())


def own_end(s, word):
    """When a time in force ends, by its name or by the time that it was given."""
    instructions = s.command.instructions if isinstance(s.event, events.Rejected) else s.order.terms.instructions
    return (
        dict(instructions).get(word)
        or {"day": CLOSE, "rho": CLOSE, "pre": CLOSE, "gtx": 20 * HOUR, "ptx": 20 * HOUR}[word]
    )


def early(s):
    return s.now.time < s.order.terms.opens


CHECKS = {
    "instruction": dict(EXCLUSIVE=both_sent),
    "order_entry": dict(
        ID_USED=lambda s: s.step.before.order(s.command.id),
        BAD_QUANTITY=lambda s: any(not 0 < each <= MAX_QUANTITY for each in sizes(s)),
        BAD_PRICE=lambda s: any(not 0 < (each or 0) <= MAX_PRICE for each in prices(s)),
        OFF_INCREMENT=off_increment,
        REJECTED_THERE_TOO=rejected_there_too,
        TWICE=lambda s, word0: len({each for each in s.command.instructions if each.word is word0}) > 1,
        BAD_VALUE=lambda s, word0: s.sent(word0) and mended(s, word0),
        NEEDS_LIMIT=lambda s, word0: s.command.price is None and s.sent(word0),
        UNROUTABLE=lambda s, word0, word1: (
            word0 in NEVER_ROUTED and word1 in FOR_ROUTING and both_sent(s, word0, word1)
        ),
        NOT_HERE=lambda s, venue, elsewhere: venue == s.now.venue.title and only_elsewhere(s, elsewhere),
    ),
    "away_quotes": dict(
        UNKNOWN=lambda s, name: name == s.command.market and name not in s.now.markets,
        NO_SUCH_NAME=lambda s: not s.now.markets,
        NEAREST_NAME=lambda s, market, nearest: market not in s.now.markets and nearest in s.now.markets,
        TOO_MANY=lambda s, amount: amount == MAX_AWAY_MARKETS == len(s.now.markets),
    ),
    "cancel_replace": dict(
        DONE=lambda s, name: s.step.before.order(s.command.id).status == name,
        UNKNOWN=lambda s: s.step.before.order(s.command.id) is None,
        AS_ASKED=lambda s: type(s.command).__name__ == "Cancel" and s.command.cause is None,
        REDUCED=lambda s: s.command.price == (was := s.before.order(s.order.id)).limit and s.command.qty < was.open,
        REDUCED_IN_AUCTION=lambda s: (
            s.order.id in s.now.auctions
            and s.order.open < s.before.order(s.order.id).open
            and s.order.limit == s.before.order(s.order.id).limit
        ),
        NEW_PRICE=afresh(lambda new, old: new.price != old.limit),
        LARGER=afresh(lambda new, old: new.price == old.limit and new.qty > old.open),
        UNCHANGED=afresh(lambda new, old: (new.price, new.qty) == (old.limit, old.open)),
        DISCONNECTED=lambda s: s.command.cause == "disconnection",
        REPLACE_FAILED=lambda s: s.command.cause == "failed-replace",
        NEW_LINE=lambda s: s.command.cause == "new-line",
        AMENDED=lambda s: (s.command.reserve or s.command.sale) and s.order.stamp == s.before.order(s.order.id).stamp,
        RETESTED=lambda s: s.now.restricted(s.order) != s.before.restricted(s.before.order(s.order.id)),
        RESTS_AWAY=lambda s, name: s.order.status is Status.POSTED_AWAY and s.order.posted_at == name,
    ),
    "staged": dict(
        UNKNOWN=lambda s: s.step.before.order(s.command.id) is None,
        NOT_RANKED=lambda s: s.order is None or s.order.rank is None,
        BAD_SIZE=lambda s, amount: amount == s.order.open and not 0 < s.command.qty <= amount,
        NO_TRADE=lambda s: not standing_trades(s, s.command.id),
        BAD_PRICE=lambda s: s.command.price in (0, standing_trades(s, s.command.id)[-1][1]),
    ),
    "halt": dict(
        CANCELS=lambda s: s.now.halted and s.now.venue.options and not s.step.after.books[s.side].top,
        QUEUES=lambda s: s.now.halted,
        STILL_QUEUED=lambda s: s.now.halted and s.now.time == s.order.terms.opens,
        RELEASES=lambda s: s.before.halted and not s.now.halted,
        ALREADY=lambda s: s.before.halted,
        NOT_HALTED=lambda s: not s.before.halted,
        CANNOT_WAIT=lambda s, kind: (
            s.now.halted and (s.sent("ioc", "fok") if "IOC" in kind else s.command.price is None)
        ),
    ),
    "hours": dict(
        WAITS=lambda s, word: early(s) and lasts(s, word) and not s.now.venue.options,
        NOT_OPEN=lambda s: early(s) and s.order.terms.opens == first_trading_time(s),
        OPENS=lambda s: s.now.time == first_trading_time(s),
        RELEASES=lambda s: s.now.time == s.order.terms.opens and not has(s.order, "destination-on-open"),
        EXPIRED=lambda s, word, closes: lasts(s, word) and s.now.time == closes == own_end(s, word),
        DAY_ENDS=lambda s, closes: s.now.time == closes == last_trading_time(s),
        DAY_OVER=lambda s, amount: s.now.time >= amount == last_trading_time(s),
        TOO_LATE=lambda s, word0, amount: lasts(s, word0) and own_end(s, word0) == amount <= max(s.now.time, OPEN),
        BAD_TIME=lambda s, amount: amount == s.now.time == s.step.before.time,
        CLOSED=lambda s: s.command.price is None and not regular_hours(s),
    ),
    "strategies": dict(
        AT_THE_OPEN=lambda s: early(s) and has(s.order, "destination-on-open"),
        NOW_OPEN=lambda s: s.now.time == OPEN and has(s.order, "destination-on-open"),
    ),
    "crossed_market": dict(AS_ASKED=lambda s: s.now.crossed and has(s.order, "cancel-if-crossed")),
    "immediate": dict(
        NEVER_RESTS=lambda s: has(s.order, "ioc"),
        KILLED=lambda s: (
            has(s.order, "fok")
            and not any(
                isinstance(each, events.Traded) for each in s.earlier[-1:] if s.order.id in events.orders_in(each)
            )
        ),
    ),
    "market_maker_peg": dict(
        NO_REFERENCE=lambda s, NEAR: s.sent("mm-peg") and not s.now.best(SIDES[NEAR], pegs=False),
    ),
    "discretionary_range": dict(
        OFF_INCREMENT=lambda s, width, amount: (
            width == dict(getattr(s.command, "instructions", s.order.terms.instructions))["discretion"]
            and amount == s.now.ticks.tick_size(s.command.price)
            and width % amount
        )
    ),
    "maker_quote": dict(
        REPLACED=lambda s, maker, quote: (
            (quote, maker.upper()) == (s.step.command.id, s.order.terms.participant.upper())
        ),
        CROSSED=lambda s, bid, offer: s.step.command.bid.price == bid >= offer == s.step.command.offer.price,
        SIDE_OF=lambda s, maker, quote: (
            (quote, maker) == (s.step.command.id, s.step.command.maker) and s.sent("book-only")
        ),
        NOTHING_OPEN=lambda s: not any(f"{s.command.id}-{side}" in s.before.live for side in "BS"),
        NOT_AN_ORDER=lambda s: s.step.before.quote(s.command.id),
    ),
    "self_help": dict(
        DECLARED=lambda s, market: s.command.on and regular_hours(s) and not protects(s, market),
        NOT_NOW=lambda s, market: (
            not regular_hours(s) and protects(s, market) == (market in [each.market for each in s.before.protected()])
        ),
        ENDED=lambda s, market: not s.command.on and not s.step.after.away.is_set_aside(market),
        BEGINS=lambda s, market: s.now.time == OPEN and not protects(s, market),
        LAPSES=lambda s, market: s.now.time == CLOSE and not s.step.after.away.is_set_aside(market),
    ),
    "mdo": dict(ALWAYS_DISPLAYED=lambda s: s.now.venue.before and s.sent("mdo") and s.sent("hidden")),
    "min_qty": dict(DISPLAYED=lambda s: s.sent("min-qty") and not s.sent("hidden", "ioc", "fok", "mid-peg")),
    "nds": dict(
        NEEDS_HIDDEN=lambda s: s.sent("nds") and not s.sent("hidden", "mid-peg", "mid-peg-alt"),
        NOT_YET=amended("edgx", before=True),
    ),
    "offset_pegs": dict(
        AGGRESSIVE_OFFSET=lambda s: (
            not s.sent("hidden") and s.command.side.sign * dict(s.command.instructions)["offset"] > 0
        ),
        REGULAR_HOURS_ONLY=lambda s: (
            s.sent("offset")
            and not s.sent("hidden", "rho")
            and (s.now.time < OPEN or s.sent("gtx", "gtd", "pre", "ptx", "ptd", "ioc", "fok"))
        ),
        NOT_PEGGED=lambda s: s.sent("offset") and not s.sent("primary-peg", "market-peg"),
    ),
    "price_improving": dict(
        NOT_CENTS=lambda s: s.command.price % CENT,
        REMOVED=lambda s, amount, asked: (
            off_increment(s, amount, asked) and not s.command.price % CENT and not s.now.venue.before
        ),
    ),
    "post_only": dict(MUST_REST=both_sent),
    "rolf": dict(WITHDRAWN=amended("bzx", before=False)),
    "short_sale": dict(
        NOT_A_SALE=lambda s: (s.command.short if isinstance(s.command, NewOrder) else s.command.sale) and s.side is BUY
    ),
    "sliding": dict(REMOVED=amended("edgx-options", before=False)),
    "step_up": dict(
        NOT_YET=amended("edgx-options", before=True),
        WORD_NOT_YET=lambda s, word0, elsewhere: s.sent(word0) and amended("edgx-options", before=True)(s, elsewhere),
        NOT_WITH_SUM_ONLY=lambda s, word0, word1: (
            word0 in ("book-only", "post-only", "iso", "fok") and both_sent(s, word0, word1)
        ),
    ),
}
