"""Why an order rests where it does, moves, stays put, or may not rest."""

from engine import Status, events
from engine.vocabulary.commands import Resume
from engine.vocabulary.prices import CENT
from engine.vocabulary.side import BUY, SELL
from tests.engine.explain.happened import SIDES, advanced, lawful, repricing, wants, would
from tests.engine.explain.market import has, meeting, multiple, pegged, value

MIDPOINT_PEGS = ("mid-peg", "mid-peg-alt")


def one_back(s, against):
    return s.rank == s.event.display == s.now.ticks.behind(s.side, against)


def by_default(word):
    given = ("slide", "slide-multiple", "slide-lock-only", "adjust", "adjust-multiple", "cancel-back")
    return lambda s: not has(s.order, *given) and repricing(s, word)


def crossed_by(s, against):
    return s.side.beyond(s.event.was_rank if isinstance(s.event, events.Repriced) else s.order.rank, against)


def past_band(s):
    return s.side.beyond(wants(s), s.now.band(s.side)) or crossed_by(s, s.now.band(s.side))


def at_band(s):
    return past_band(s) and s.rank == s.now.ticks.within(s.side, s.now.band(s.side))


def no_second_move(s):
    return not multiple(s.order) and s.side.beyond(s.order.reach, s.order.display or s.order.rank)


def next_price(s):
    """The least that a resting order would move forward by."""
    return s.order.moves_to or s.now.ticks.ahead(s.side, s.order.display or s.order.rank)


def did_not_trade_with(s, against):
    contra = s.now.resting(s.side.contra)
    return any(against in (each.rank, each.display) for each in contra) and s.side.reaches(s.order.reach, against)


def behind_by(s, against, price):
    return s.side.sign * (against - price) / against


def gap_is(s, gap, against, price):
    exact = behind_by(s, against, price)
    return exact <= 0 if gap == "not" else abs(100 * exact - float(gap[:-1])) <= 0.01


def set_at_eight(s, against):
    gap, finer = behind_by(s, against, s.rank), s.now.ticks.behind(s.side, s.rank)
    return has(s.order, "mm-peg") and gap <= 0.08 + 1e-6 and (not finer or behind_by(s, against, finer) > 0.08 - 1e-6)


def lacks(s, missing):
    return not any(s.now.best(side, pegs=False) for side in ((BUY, SELL) if missing == "NBBO" else (SIDES[missing],)))


def bands_touch_nbbo(market):
    bid, offer = market.best(BUY, pegs=False), market.best(SELL, pegs=False)
    return market.bands and ((bid and market.bands.upper <= bid) or (offer and market.bands.lower >= offer))


def band_touches(s, band, limit, position, best):
    side = BUY if band == "upper" else SELL
    return side.reaches(best, limit) and position == ("at" if limit == best else "below" if limit < best else "above")


def odd_lot_left_out(s, near, odd):
    side = SIDES[near]
    return any(
        odd == market.displayed(side, pegs=False)
        and side.beyond(odd, market.best(side, pegs=False) or side.contra.unlimited)
        for market in (*s.step.markets_until(s.event), s.now)
    )


def offset_price(s, against, quote, offset):
    amount = value(s.order, "offset") or 0
    named = (" plus " in offset, " minus " in offset) == (amount > 0, amount < 0)
    follows = SIDES[quote] is (s.side.contra if has(s.order, "market-peg") else s.side)
    return named and follows and s.now.ticks.within(s.side, max(against + amount, 1))


def range_stops(s, what):
    end = s.order.discretion or s.order.limit
    if (
        s.side.reaches(end, s.order.limit + s.side.sign * s.order.terms.discretionary_range)
        and s.now.ticks.allows(end)
        and not s.order.terms.discretionary_range % CENT
    ):
        return False
    if "away" in what:
        return s.side.reaches(s.now.ticks.ahead(s.side, end), s.now.away(s.side.contra))
    if "band" in what:
        return s.side.beyond(s.now.ticks.ahead(s.side, end), s.now.band(s.side))
    return s.now.restricted(s.order) and s.now.ticks.ahead(SELL, end) <= s.now.best(BUY)


def between_increments(s, tick):
    limit, display = s.order.limit, s.event.display
    return limit % tick and display % tick == 0 and 0 < s.side.sign * (limit - display) < tick


def meets(s, met):
    named = ((*events.orders_in(each), each.clause.fact("resting")) for each in s.later)
    return any(met in each for each in named)


def beaten_to_it(s, first):
    routes = [each for each in s.earlier if isinstance(each, events.Routed)]
    taken = any(each.order == first for each in routes) and any(
        s.side.reaches(s.order.rank, each.price) for each in routes
    )
    return taken and s.now.order(first).arrival < s.order.arrival and has(s.order, "aggressive", "super-aggressive")


def would_have_moved(s):
    """A refusal gives the same reason, and claims only that trading is halted."""
    happened = s.step.after.fork().submit(Resume())
    moves = any(s.order.id in events.orders_in(each) for each in happened)
    return s.now.halted and (moves or isinstance(s.event, events.Refused))


def left_alone(s, was):
    return was == s.event.was_display and s.side.beyond(was, s.now.best(s.side, pegs=False)) and s.event.shown >= 100


def refills(s, was):
    """What showed before the last trade, less that trade if it was of the displayed size."""
    trade = [each for each in s.earlier if isinstance(each, events.Traded) and s.order.id in events.orders_in(each)][-1]
    return was == max(s.step.market_at(trade).order(s.order.id).shown - trade.qty, 0) < 100


def no_room(s):
    ceilings = s.now.best(SELL), s.now.top(SELL), s.now.band(BUY)
    return s.side is BUY and (wants(s) < s.now.ticks.fine or min(filter(None, ceilings)) <= s.now.ticks.fine)


def nothing_left_for(s):
    """Whatever is left on the other side, it has been told why it may not take."""
    side = s.side.contra
    told = any(isinstance(each, events.Passed | events.NotRouted) and each.order == s.order.id for each in s.earlier)
    return s.order.limit is None and (told or not (s.now.top(side) or s.now.away(side)))


STAYS = {
    "bands": dict(
        STAYS=no_second_move,
        STILL_HELD=lambda s, limit: s.side.reaches(
            s.order.discretion or next_price(s), s.now.ticks.within(s.side, limit)
        ),
    ),
    "hidden": dict(STAYS=no_second_move),
    "nbbo": dict(
        STANDS=lambda s, away, meets: (
            meets.startswith(meeting(s.order.display, away)) and s.side.reaches(s.order.display, away)
        ),
        COVERED=lambda s: s.side.beyond(s.now.displayed(s.side, lot=100), s.now.away(s.side.contra)),
    ),
    "price_adjust": dict(ONCE=lambda s: no_second_move(s) and repricing(s, "adjust")),
    "price_improving": dict(
        RANKED_AS_SHOWN=lambda s: (
            repricing(s, "adjust", "adjust-multiple")
            and s.order.limit != s.order.rank == s.order.display == s.now.ticks.within(s.side, s.order.limit)
        )
    ),
    "moving": dict(
        IN_ITS_WAY=lambda s, ours: ours == s.now.top(s.side.contra) and s.side.reaches(s.order.reach, ours),
        POST_ONLY_IN_ITS_WAY=lambda s, ours: (
            has(s.order, "post-only") and ours == s.now.top(s.side.contra) and s.side.reaches(s.order.reach, ours)
        ),
        NO_LIMIT=lambda s: s.order.limit is None,
        AWAY_IN_ITS_WAY=lambda s, away: s.side.reaches(s.side.best(next_price(s), s.order.rank), away),
    ),
    "short_sale": dict(
        STAYS=lambda s: no_second_move(s) and s.order.short == "short",
        MAY_STAY=lambda s: s.now.restricted(s.order) and s.order.display <= s.now.best(BUY),
        STILL_HELD=lambda s, limit: s.now.restricted(s.order) and next_price(s) <= limit,
    ),
    "sliding": dict(
        ONCE=lambda s: no_second_move(s) and s.order.display == s.now.ticks.within(s.side, s.order.rank),
        DROPPED=lambda s: (
            no_second_move(s) and any(getattr(each, "priority_kept", False) for each in s.step.history(s.order.id))
        ),
        WAITS_FOR_RANK=lambda s, rank: (
            rank == s.now.displayed(s.side.contra)
            or (s.side.reaches(rank, s.now.displayed(s.side.contra)) and rank == s.order.rank_given_up)
        ),
    ),
}
"""The reasons that an order stays where it is, which Why gives too."""


def odd_lots_add_up(s, near, odd, best):
    side = SIDES[near]
    return side.beyond(odd, best) and any(
        best == each.displayed(side, lot=100, pegs=False) == each.best(side, pegs=False) != each.away(side)
        and odd in [order.display for order in each.resting(side)]
        for each in (s.now, *s.step.markets_until(s.event))
    )


def range_changes(s, cause):
    def named(market):
        if "short sale" in cause:
            return market.restriction and market.best(s.side.contra)
        return market.bands if "band" in cause else market.away(s.side.contra)

    changed = cause == "the market" or any(
        named(each) != named(s.now) for each in (s.step.market_before_any_halt(), *s.step.markets_until(s.event))
    )
    return changed and s.event.rank == s.event.was_rank and has(s.order, "discretion")


CHECKS = {
    "not_routed": dict(
        BEATEN_TO_IT=beaten_to_it,
        LEFT_TO_STAND=lambda s, first: (
            not has(s.order, "aggressive", "super-aggressive")
            and any(
                isinstance(each, events.Routed) and each.order == first and s.side.reaches(s.order.rank, each.price)
                for each in s.earlier
            )
        ),
        STAYS_UNROUTED=lambda s: (
            s.order.terms.strategy
            and not has(s.order, "aggressive", "super-aggressive")
            and s.side.reaches(s.order.reach, s.now.away(s.side.contra))
        ),
    ),
    "halt": dict(FROZEN=would_have_moved),
    "bands": dict(
        HELD=at_band,
        CANCELLED_BACK=lambda s: has(s.order, "cancel-back") and past_band(s),
        HOLDS_IT_TOO=lambda s, limit: s.side.beyond(s.order.reach, limit),
        CUTS_FIRST=lambda s, limit: s.side.beyond(s.order.reach, limit) and limit == s.now.away(s.side.contra),
    ),
    "crossed_market": dict(
        ONLY_ON_ARRIVAL=lambda s: (
            has(s.order, "cancel-if-crossed") and s.side.beyond(s.order.display, s.now.away(s.side.contra))
        )
    ),
    "discretionary_range": dict(
        MOVES=range_changes,
        STOPS=range_stops,
        NONE=lambda s: s.order.discretion is None and s.order.limit != (s.order.display or s.order.rank),
    ),
    "hidden": dict(
        LOCKS_AWAY=lambda s, away: (s.rank, s.event.display) == (away, None),
        LOCKS=lambda s, against: s.rank == against and s.event.display is None and did_not_trade_with(s, against),
        SLIDES_TO_LOCK=lambda s, against: (
            (s.rank, s.event.display) == (against, None)
            and did_not_trade_with(s, against)
            and s.side.beyond(s.order.reach, against)
        ),
        AS_A_SLIDE=lambda s: has(s.order, "adjust", "adjust-multiple"),
        SLIDE_BY_DEFAULT=by_default("slide"),
        NEEDS_A_SLIDE=lambda s: has(s.order, "post-only", "min-qty") and not has(s.order, "cancel-back"),
        MAY_NOT_LOCK=lambda s, against: has(s.order, "cancel-back") and did_not_trade_with(s, against),
        SLIDES=lambda s, against: would(s, "cross", against) and (s.rank, s.event.display) == (against, None),
        MAY_NOT_SLIDE=lambda s, against, word: would(s, "cross", against) and has(s.order, word),
        PULLED_BACK=lambda s, against: crossed_by(s, against) and (s.rank, s.event.display) == (against, None),
        MOVES=lambda s, word: has(s.order, word) and multiple(s.order) and advanced(s),
        CROSSED=lambda s, against, word: crossed_by(s, against) and has(s.order, word),
    ),
    "iso": dict(
        POSTS=lambda s, meets, against: (
            has(s.order, "iso") and would(s, meets, against) and s.side.reaches(s.rank, against)
        )
    ),
    "market_maker_peg": dict(
        SET=set_at_eight,
        STEPS_BACK=lambda s, meets, against: would(s, meets, against) and one_back(s, against),
        RESET=lambda s, rank, gap, against: (
            rank == s.event.was_rank
            and gap_is(s, gap, against, rank)
            and behind_by(s, against, rank) >= 0.095 - 1e-9
            and set_at_eight(s, against)
        ),
        TOO_CLOSE=lambda s, rank, gap, against: (
            rank == s.event.was_rank
            and gap_is(s, gap, against, rank)
            and behind_by(s, against, rank) <= 0.04 + 1e-9
            and set_at_eight(s, against)
        ),
        STEADY=lambda s, gap, best: gap_is(s, gap, best, s.rank) and 0.04 < behind_by(s, best, s.rank) < 0.095,
        STEADY_ALONE=lambda s, NEAR: has(s.order, "mm-peg") and lacks(s, NEAR),
        NO_PEG=lambda s, NEAR: lacks(s, NEAR),
        PAST_LIMIT=lambda s, against: against == wants(s) and s.side.beyond(against, s.order.limit),
        CANNOT_RESET=lambda s, rank, gap, against: (
            rank == s.order.rank
            and against == wants(s)
            and s.side.beyond(against, s.order.limit)
            and gap_is(s, gap, best := s.now.best(s.side, pegs=False), rank)
            and not 0.04 < behind_by(s, best, rank) < 0.095
        ),
    ),
    "market_order": dict(
        NOTHING_LEFT=nothing_left_for,
        RESTS=lambda s: s.order.limit is None and lawful(s) != s.side.unlimited,
    ),
    "mdo": dict(
        PEGGED=lambda s, against: has(s.order, "mdo") and s.rank == s.now.ticks.within(s.side, against),
        AT_LIMIT=lambda s, against: s.rank == s.order.limit and s.side.beyond(against, s.rank),
        RANGE_MOVES=lambda s, middle: (
            s.rank == s.event.was_rank
            and middle == s.now.midpoint
            and s.event.discretion in (None, s.side.cap(middle, s.order.reach))
            and any(each.midpoint != middle for each in s.step.markets_until(s.event))
        ),
        NO_PEG=lambda s, NEAR: SIDES[NEAR] is s.side and lacks(s, NEAR),
        STOPS_AT_LIMIT=lambda s, limit, middle: s.event.discretion == limit and s.side.beyond(middle, limit),
        CANNOT_HOLD=left_alone,
        NO_FAR_SIDE=lambda s, FAR: s.event.discretion is None and lacks(s, FAR),
        NO_LIMIT=lambda s: s.order.limit is None,
        AT_BAND=lambda s: at_band(s) and s.event.discretion is None,
        SUSPENDED_BY_BANDS=lambda s, band, limit, position, best: (
            band_touches(s, band, limit, position, best) and s.event.discretion is None
        ),
        CUT_SHORT=lambda s, limit: s.side.beyond(s.side.cap(s.now.midpoint, s.order.reach), limit),
        BAND_CLEARS=lambda s: s.before.bands and not (bands_touch_nbbo(s.now) and s.event.discretion),
        STEPS_BACK=lambda s, meets, against: (
            would(s, meets, against) and one_back(s, against) and not s.event.discretion
        ),
        TO_FAR_SIDE=lambda s, against: (
            would(s, "cross", against) and (s.rank, s.event.display) == (s.now.ticks.within(s.side, against), None)
        ),
        LOCK_CLEARS=lambda s: (
            advanced(s) and not ((far := s.now.best(s.side.contra, pegs=False)) and s.side.reaches(s.rank, far))
        ),
        MAY_LOCK=lambda s, against: (s.rank, s.event.display, s.event.discretion) == (against, None, None),
    ),
    "midpoint": dict(
        PEGGED=lambda s, against: has(s.order, *MIDPOINT_PEGS) and s.rank == against,
        IN_A_LOCK=lambda s, against: s.nbbo_has_been("locked", pegs=False) and s.rank == against,
        INSIDE=lambda s, best, against: s.rank == s.now.ticks.ahead(s.side, best) and s.side.beyond(against, s.rank),
        AT_LIMIT=lambda s, against: s.rank == s.order.limit and s.side.beyond(against, s.rank),
        NO_NBBO=lacks,
        CROSSED=lambda s: s.nbbo_has_been("crossed", pegs=False),
    ),
    "min_qty": dict(
        STEPS_BACK=lambda s, against: (
            crossed_by(s, against)
            and any(
                each.open < min(value(s.order, "min-qty"), s.order.open)
                for each in s.now.resting(s.side.contra, against)
            )
        )
    ),
    "offset_pegs": dict(
        PEGGED=lambda s, against, quote, offset: s.rank == offset_price(s, against, quote, offset),
        AT_LIMIT=lambda s, against, quote, offset: (
            s.rank == s.order.limit and s.side.beyond(offset_price(s, against, quote, offset), s.rank)
        ),
        LOCKS=lambda s, against: would(s, "cross", against) and (s.rank, s.event.display) == (against, None),
        STEPS_BACK=lambda s, meets, against: would(s, meets, against) and one_back(s, against),
        CANNOT_HOLD=left_alone,
        MISSING=lambda s, quote: lacks(s, quote),
        CROSSED=lambda s: s.nbbo_has_been("crossed", pegs=False),
    ),
    "own_quote": dict(
        LOCKS=lambda s, against, meets: did_not_trade_with(s, against) and (would(s, meets, against) or s.order.rank)
    ),
    "pegs": dict(ODD_LOT=odd_lot_left_out, ODD_LOTS_ADD_UP=odd_lots_add_up),
    "post_only": dict(
        ADJUSTED=lambda s, meets, against: (
            has(s.order, "post-only") and would(s, meets, against) and one_back(s, against)
        ),
        CANCELLED=lambda s, meets, against: has(s.order, "post-only") and would(s, meets, against),
        NOT_ADJUSTED=lambda s: has(s.order, "cancel-back") and s.now.venue.options,
        OURS_TOO=lambda s, ours: has(s.order, "post-only") and s.side.reaches(s.order.reach, ours),
        SHOWS_A_LOCK=lambda s, against: against == s.order.limit == s.now.displayed(s.side.contra),
    ),
    "price_adjust": dict(
        ADJUSTED=lambda s, meets, against: (
            would(s, meets, against)
            and one_back(s, against)
            and repricing(
                s, "adjust", "adjust-multiple", *("slide", "slide-multiple", "slide-lock-only") * pegged(s.order)
            )
        ),
        BY_DEFAULT=lambda s: by_default("adjust")(s) and not s.now.venue.before,
        POST_ONLY_DEFAULT=lambda s: by_default("adjust")(s) and has(s.order, "post-only") and s.now.venue.before,
        MOVES=lambda s: has(s.order, "adjust-multiple") and advanced(s),
        MOVES_ONCE=lambda s, price: (
            price == s.rank and repricing(s, "adjust") and advanced(s) and s.order.waits_for is None
        ),
    ),
    "price_improving": dict(
        BETWEEN=lambda s, tick: s.rank == s.order.limit and between_increments(s, tick),
        ADJUSTED=between_increments,
    ),
    "reserve": dict(
        REFILLS=refills,
        LOSES_ITS_PLACE=lambda s: (
            len(here := [each for each in s.now.resting(s.side, s.order.rank) if each.display == each.rank]) > 1
            and s.order.stamp == max(each.stamp for each in here)
        ),
    ),
    "moving": dict(
        AS_IF_NEW=meets,
        ROOM_FROM_BANDS=lambda s: s.before.bands != s.now.bands,
        ROOM_FROM_RESTRICTION=lambda s: s.before.restriction and not s.now.restriction,
        ROOM_FROM_QUOTE=lambda s, market: s.before.markets.get(market) != s.command,
        SHOWN_BEHIND_AWAY=lambda s, away: (
            s.side.reaches(s.order.reach, away) and s.event.display == s.now.ticks.behind(s.side, away)
        ),
        RANKED_AT_AWAY=lambda s, away: s.side.beyond(s.order.reach, away) and s.rank == away,
        SLID_FIRST=lambda s, first: (
            (other := s.now.order(first)).arrival > s.order.arrival
            and other.stamp < s.order.stamp
            and repricing(s, "adjust", "adjust-multiple")
            and not has(other, "adjust-multiple")
        ),
    ),
    "resting": dict(
        NO_ROOM=no_room,
        CANCELLED_BACK=lambda s, meets, against: has(s.order, "cancel-back") and would(s, meets, against),
    ),
    "short_sale": dict(
        ABOVE=lambda s, against: (
            s.now.restricted(s.order) and wants(s) <= against and s.rank == s.now.ticks.ahead(BUY, against)
        ),
        CANCELLED_BACK=lambda s, against: (
            has(s.order, "cancel-back") and s.now.restricted(s.order) and s.order.reach <= against
        ),
        NEVER_SHOWN=lambda s: has(s.order, "hidden") and s.event.was_rank <= s.now.best(BUY),
        HOLDS_IT_TOO=lambda s, limit: s.now.restricted(s.order) and s.order.reach <= limit,
    ),
    "sliding": dict(
        SLIDES=lambda s, meets, against: (
            would(s, meets, against) and (s.rank, s.event.display) == (against, s.now.ticks.behind(s.side, against))
        ),
        BY_DEFAULT=by_default("slide"),
        CROSSES=lambda s, against: has(s.order, "slide-lock-only") and would(s, "cross", against),
        STOPS_SHORT=no_second_move,
        SHOWS=lambda s: (
            s.side.reaches(s.rank, s.event.was_rank)
            and s.event.display == s.now.ticks.within(s.side, s.rank)
            and s.rank != s.now.away(s.side.contra)
        ),
        DROPS=lambda s, meets, against: (
            meets.startswith(meeting(s.event.was_display, against)) and s.rank == s.event.was_display
        ),
        GIVES_WAY=lambda s, against: (
            s.event.display == s.event.was_display
            and s.rank == against
            and (crossed_by(s, against) or s.before.order(s.order.id).rank_given_up)
        ),
        AGAIN=lambda s: has(s.order, "slide-multiple") and advanced(s),
        GIVES_UP_RANK=lambda s, against: (
            s.event.was_rank == against == s.rank + s.side.sign * CENT
            and any(has(each, "post-only") and each.display == against for each in s.now.resting(s.side.contra))
        ),
        WAS_BLOCKED=lambda s, lost: (
            s.side.beyond(lost, s.event.was_rank)
            and not ((ours := s.now.displayed(s.side.contra)) and s.side.reaches(lost, ours))
            and any(
                (was := each.displayed(s.side.contra)) and s.side.reaches(lost, was)
                for each in (s.before, *s.step.markets_until(s.event))
            )
        ),
        REGAINS_RANK=lambda s, against: (
            s.side.beyond(against, s.event.was_rank) and s.rank == against != s.now.displayed(s.side.contra)
        ),
        UNPROTECTED=lambda s, against: (
            s.side.beyond(s.event.was_display, against)
            and s.order.shown
            + sum(each.shown for each in s.now.resting(s.side) if each.display and s.side.beyond(each.display, against))
            < 100
        ),
    ),
    "post_to_away": dict(
        AS_ASKED=lambda s: has(s.order, "post-to-away") and s.order.status is Status.POSTED_AWAY,
        SHORT_SENT=lambda s: s.now.restricted(s.order) and s.now.venue.name != "bzx",
        SHORT_KEPT=lambda s: s.now.restricted(s.order) and s.now.venue.name == "bzx",
        HELD=lambda s, test: (
            s.price == lawful(s) != s.order.limit and (s.now.bands if "band" in test else s.now.restricted(s.order))
        ),
        SHORT_TESTED=lambda s: s.now.restricted(s.order) and s.order.posted_at,
        FREED=lambda s: s.before.order(s.order.id).posted_at and s.price == s.order.limit,
    ),
    "strategies": dict(
        STAYS_THERE=lambda s, strategy: strategy == value(s.order, "route") and not has(s.order, "post-to-away")
    ),
    "rolf": dict(CANCELS=lambda s: value(s.order, "route") == "ROLF" and not has(s.order, "then-post", "post-to-away")),
    "routing": dict(ASKED=lambda s: has(s.order, "then-cancel")),
}
for module, table in STAYS.items():
    CHECKS.setdefault(module, {}).update(table)
