"""The log: each event's own sentence. Its reason is checked in `reasons_for_*.py`."""

from engine import Status, events
from engine.events import AWAY
from engine.explain.sentences import sentence
from engine.language import read_scenario
from engine.vocabulary import commands
from engine.vocabulary.clock import format_time
from engine.vocabulary.side import BUY, SELL
from tests.engine.explain.claims import reasons_for_auctions, reasons_for_entry, reasons_for_prices, reasons_for_trades
from tests.engine.explain.happened import SIDES, Happened, standing_trades, trades_of, wants
from tests.engine.explain.harness import JOINS, part
from tests.engine.explain.market import has, pegged


def speak(step):
    for event in step.events:
        if step.scripted or step.number % 4 == 0 or not isinstance(event, events.Accepted | events.AwayQuoted):
            yield Happened(step, event), lambda event=event: sentence(event, step.after.venue)


def arrives(s, id, request):
    """The words are a line of the language, but for a few spellings."""
    line = request.replace("sell short exempt", "short-exempt").replace("sell short", "short").replace(" at ", " @ ", 1)
    line = line.replace("the market", "market").translate(str.maketrans("", "", "(),"))
    (said,) = read_scenario(f"venue {s.now.venue.name}\n{id}: {line}").statements
    return said == s.command


def placed(s, where):
    said = part(s, where).fields
    discretion, said = said.get("discretion"), part(s, said["where"]).fields if "where" in said else said
    display = said.get("display", None if "not displayed" in where else said["rank"])
    wanted = None if isinstance(s.event, events.Stayed) else s.order.discretion
    return (said["rank"], display, discretion) == (s.order.rank, s.order.display, wanted)


def in_part(s, rank, shown, reserve, display):
    return (rank, display, shown, shown + reserve) == (s.order.rank, s.order.display, s.order.shown, s.order.open)


def was(s):
    """The order before this event."""
    return s.step.markets_until(s.event)[-1].order(s.order.id)


def keeps_stamp(s):
    return s.order.stamp == was(s).stamp


def deals(side):
    def check(s, id, qty, party, price):
        """A trade that gives no reason is at the resting order's one price, and needs nobody's discretion."""
        if s.other is None:
            return s.side is side and qty <= s.order.open and side.reaches(s.order.reach, price)
        sound = (id, s.side, party, s.other.side) == (s.order.id, side, s.other.id, side.contra)
        plain = price == s.other.rank and s.other.display in (None, price)
        plain = plain and side.reaches(s.order.rank or (wants(s) if has(s.order, "mdo") else s.order.reach), price)
        return sound and qty <= min(s.order.open, s.other.open) and (plain or s.heard[-1] is not s.this)

    return check


def passes(s, price):
    reach = s.order.reach + s.side.sign * s.order.terms.discretionary_range
    return s.side.reaches(reach, price)


def not_routed(s, price):
    """A peg is told only of a quote that its own price reaches."""
    if has(s.order, "discretion"):
        return s.side.reaches(s.order.limit + s.side.sign * s.order.terms.discretionary_range, price)
    own = s.order.reach if not pegged(s.order) else s.now.midpoint if has(s.order, "mdo") else None
    return s.side.reaches(s.side.best(own, wants(s)) if own and wants(s) else wants(s), price)


def routes(s, qty, market, price):
    quote = s.now.markets[market].quote(s.side.contra)
    return (qty, price) == (min(s.order.open, quote.size), quote.price) and s.side.reaches(s.order.reach, price)


def at_nbbo(s, by):
    if by == "this change":
        return True
    if by.startswith("away market"):
        return any(s.now.quote(by.split()[-1], side) == s.now.best(side) for side in (BUY, SELL))
    order = s.now.order(by)
    return order.side.reaches(order.display, s.now.best(order.side))


def nbbo_is(condition):
    def check(s, bid, offer=None):
        return (s.now.condition(), s.now.best(BUY), s.now.best(SELL)) == (condition, bid, offer or bid)

    return check


def had_been(s, condition):
    after_command = s.step.before.fork()
    if isinstance(s.command, commands.SetAway):
        after_command.away.set(s.command)
    seen = [each.condition() for each in s.step.markets_until(s.event)]
    return condition in (*seen, after_command.nbbo().condition.lower())


def refused(kind):
    return lambda s: isinstance(s.command, kind) and len(s.step.events) == 1


FRAMES = dict(
    AT_ONE_PRICE=lambda s, rank: rank == s.order.rank == s.order.display,
    AT_TWO_PRICES=lambda s, rank, display: s.order.rank == rank != display == s.order.display,
    UNSEEN=lambda s, rank: (rank, None) == (s.order.rank, s.order.display),
    IN_PART=lambda s, rank, shown, reserve: in_part(s, rank, shown, reserve, rank),
    IN_PART_APART=in_part,
    WITH_DISCRETION=lambda s, discretion: discretion == s.order.discretion and s.side.beyond(discretion, s.order.rank),
    ARRIVES=arrives,
    REJECTED=lambda s, id: id == s.command.id and not trades_of(s.step.events, id),
    CANCEL_REFUSED=refused(commands.Cancel),
    NOT_CHANGED=refused(commands.Replace | commands.Cancel | commands.Fill | commands.Bust | commands.Correct),
    REFUSED=lambda s: len(s.step.events) == 1,
    QUEUED=lambda s, until: (
        s.order.status is Status.PENDING and (until == "trading resumes" or until == format_time(s.order.terms.opens))
    ),
    UNTIL_RESUMED=lambda s: s.now.halted,
    RELEASED=lambda s, time: (
        time == s.now.time and s.before.order(s.order.id).status is Status.PENDING and not s.now.halted
    ),
    REDUCED=lambda s, qty: qty == s.order.open,
    REDUCED_IN_PLACE=lambda s, qty: qty == s.order.open and keeps_stamp(s) and s.order.id not in s.now.auctions,
    AMENDED=lambda s, qty: qty == s.order.open and keeps_stamp(s),
    STAGED_FILL=lambda s, id, qty, price: (
        s.command == commands.Fill(id, qty)
        and price == s.order.rank
        and s.step.after.order(id).open == s.step.before.order(id).open - qty
    ),
    BUSTED=lambda s, id, qty, price: (
        s.command == commands.Bust(id)
        and standing_trades(s, id)[-1] == (qty, price)
        and s.step.after.order(id).open == s.step.before.order(id).open
    ),
    CORRECTED=lambda s, id, qty, price, new_price: (
        s.command == commands.Correct(id, new_price) and standing_trades(s, id)[-1] == (qty, price)
    ),
    REPLACED=lambda s, qty, limit: (qty, limit) == (s.command.qty, s.command.price or "the market"),
    CANCELLED=lambda s, qty: qty == s.order.open and s.step.after.order(s.order.id).status is Status.CANCELLED,
    RESTS=lambda s, where: placed(s, where) and s.order.rank == s.order.limit,
    BECAUSE=JOINS,
    PLACED=placed,
    UNRANKED=lambda s: s.order.status is Status.RESTING and s.order.rank is None,
    MOVED=lambda s, where: placed(s, where) and not keeps_stamp(s),
    MOVED_IN_PLACE=lambda s, where: placed(s, where) and keeps_stamp(s),
    SAME_PRICE=lambda s, where: placed(s, where) and keeps_stamp(s) and was(s).rank == s.order.rank,
    GOES_AS_FAR=lambda s, reach: reach == s.order.discretion,
    NEW_PRICE=lambda s, rank: was(s).rank != rank == s.order.rank,
    STAYS=lambda s, where: placed(s, where) and s.order.status is Status.RESTING,
    REFILLS=lambda s: has(s.order, "reserve") and trades_of(s.earlier, s.order.id),
    REFILLED=lambda s, shown, reserve: (shown, shown + reserve) == (s.order.shown, s.order.open) and not keeps_stamp(s),
    BUYS=deals(BUY),
    SELLS=deals(SELL),
    PASSES=passes,
    PASSES_UNPRICED=lambda s: s.other.rank is None and s.side.reaches(s.order.reach, s.other.reach),
    AWAY_PARTY=lambda s, market: AWAY + market in repr(s.event),
    ROUTES=routes,
    NOT_ROUTED=not_routed,
    UNKNOWN_MARKET=lambda s: s.order.status is not Status.REJECTED,
    NOT_POSTED=lambda s: s.step.after.order(s.order.id).posted_at is None,
    FADES=lambda s, market: s.before.markets.get(market, s.command).fades or s.command.fades,
    POSTED=lambda s, market, qty, price, hidden: (
        (market, qty, price, bool(hidden))
        == (s.order.posted_at, s.order.open, s.order.posted_price, has(s.order, "hidden"))
    ),
    REPOSTED=lambda s, market, price: (
        market == s.order.posted_at and was(s).posted_price != price == s.order.posted_price
    ),
    EXPOSED=lambda s, qty, period, price, far: (
        (qty, period, price) == (s.order.open, s.now.sum.period, s.now.best(SIDES[far]))
    ),
    NOT_EXPOSED=lambda s: s.order.id not in s.step.after.auctions,
    RESPONDS=lambda s, to, verb, qty, price: (
        (to, qty, price) == (s.command.to, s.command.qty, s.command.price) and verb is s.now.order(to).side.contra
    ),
    WAITS=lambda s: not trades_of(s.step.events, s.order.id),
    ENDS=lambda s: s.order.id not in s.now.auctions and not s.order.open,
    ENDS_WITH_SIZE=lambda s, left: left == s.order.open and s.order.id not in s.now.auctions,
    QUOTES=lambda s, kind, market: market == s.command.market and kind.startswith("Dark") == s.command.dark,
    QUOTE=lambda s, near, size, price: s.command.quote(SIDES[near]) == commands.Quote(size, price),
    NO_QUOTE=lambda s, near: s.command.quote(SIDES[near]) is None,
    WILL_FADE=lambda s: s.command.fades,
    LEAVES=lambda s, market: market in s.before.markets and market not in s.now.markets,
    BANDS=lambda s, lower, upper: (lower, upper) == (s.now.band(SELL), s.now.band(BUY)),
    NO_BANDS=lambda s: s.now.bands is None,
    RESTRICTION=lambda s, state: s.now.restriction == (state == "on"),
    HALTED=lambda s: s.now.halted,
    RESUMED=lambda s: s.before.halted and not s.now.halted,
    FEES=lambda s, removing, take, adding, rebate: (
        s.now.fees.take == (take if removing == "costs" else -take)
        and s.now.fees.rebate == (rebate if adding == "earns" else -rebate)
    ),
    SUM_OFF=lambda s: not s.now.sum.enabled,
    SUM=lambda s, size, period, whose: (
        period == s.now.sum.period
        and f"{s.now.sum.max_size or 'any'}" in size.replace(",", "")
        and all(each in whose for each in s.now.sum.capacities)
    ),
    LOCKS=lambda s, by, bid: nbbo_is("locked")(s, bid) and at_nbbo(s, by),
    CROSSES=lambda s, by, bid, offer: nbbo_is("crossed")(s, bid, offer) and at_nbbo(s, by),
    EASES=lambda s, bid: nbbo_is("locked")(s, bid) and had_been(s, "crossed"),
    CLEARS=lambda s, was, bid, offer: nbbo_is("normal")(s, bid, offer) and had_been(s, was),
    ONE_SIDED=lambda s, was, missing: (
        had_been(s, was) and not any(s.now.best(SIDES[each]) for each in missing.split(" or "))
    ),
    BY_ITS_TRADES=lambda s, by: trades_of(s.step.events, by),
    ORDER_GONE=lambda s, by: (
        any(isinstance(each, events.Rested | events.Exposed | events.PostedAway) for each in s.step.history(by))
        and s.now.order(by).status is Status.CANCELLED
    ),
)

CHECKS = {"sentences": FRAMES}
for reasons in reasons_for_auctions, reasons_for_entry, reasons_for_prices, reasons_for_trades:
    for module, table in reasons.CHECKS.items():
        CHECKS.setdefault(module, {}).update(table)
