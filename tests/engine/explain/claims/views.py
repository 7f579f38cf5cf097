"""The headings and outcomes of What happened, and the caption, against the exchange before and after each action."""

import re
from functools import wraps
from types import SimpleNamespace

from engine import Status, events
from engine.events import orders_in
from engine.history.timeline import Timeline
from engine.language import Scenario
from engine.views import auction_story
from engine.views.caption import caption
from engine.views.heading import heading
from engine.views.outcome import outcome
from engine.views.scene import Scene
from engine.views.story import story_of
from engine.views.viewer import EVERYTHING, PUBLIC
from engine.vocabulary import commands
from engine.vocabulary.senders import LESSON, USER
from engine.vocabulary.side import BUY, SELL
from tests.engine.explain.harness import JOINS
from tests.engine.explain.market import Market, has

_AWAY = (commands.SetAway, commands.RemoveAway)
_day = SimpleNamespace(timeline=None, steps=[], count=0)


def speak(step):
    """Each command is an action. So is a run of cancels or of away quotes, and now and then any two commands."""
    if step.number == 1:
        _day.count, _day.steps = _day.count + 1, []
        wanted = step.scripted or _day.count % 6 == 0
        _day.timeline = Timeline(Scenario(step.after.setup, ())) if wanted else None
    if (timeline := _day.timeline) is None:
        return
    user = _day.count % 4 < 2
    timeline.append(step.command, USER if user else LESSON)
    _day.steps.append(step)
    for ended in (each for each in step.events if isinstance(each, events.AuctionEnded)):
        s = Action([step], EVERYTHING, user)
        s.exposed = step.after.order(ended.order)
        yield s, lambda ended=ended: auction_story.story(timeline, ended.order, ended.auction).outcome
    for count in 1, 2, 3:
        steps = _day.steps[-count:]
        alike = any(all(isinstance(each.command, kind) for each in steps) for kind in (_AWAY, commands.Cancel))
        if len(steps) < count or not (count == 1 or alike or (count == 2 and step.number % 13 == 0)):
            continue
        for viewer in (EVERYTHING, PUBLIC) if step.number % 3 == 0 else (EVERYTHING,):
            if story := story_of(timeline, step.number - count, step.number, viewer):
                s = Action(steps, viewer, user)
                yield s, lambda story=story, viewer=viewer: heading(timeline, story, viewer)
                yield s, lambda story=story, viewer=viewer: outcome(timeline, story, viewer)
                s.quoted = [each.words(step.after.venue)[0] for each in story]
                scene = Scene(viewer, events=story)
                yield s, lambda scene=scene: [each.text for each in caption(timeline, scene)]


class Action:
    def __init__(self, steps, viewer, user):
        self.steps, self.public, self.user = steps, viewer is PUBLIC, user
        self.before, self.after = steps[0].before, steps[-1].after
        self.events = [event for each in steps for event in each.events]
        self.commands = [each.command for each in steps if each.events]
        self.quoted = ()

    def owner(self, field):
        """A field of the template that the phrase being checked is part of."""
        later = self.heard[next(at for at, each in enumerate(self.heard) if each is self.this) :]
        return next(each.fields[field] for each in later if field in each.fields)

    @property
    def order(self):
        return self.after.order(str(self.owner("id")))

    @property
    def was(self):
        return self.before.order(str(self.owner("id")))

    def sent(self, kind, **facts):
        found = (each for each in self.commands if isinstance(each, kind))
        return any(all(getattr(each, name) == value for name, value in facts.items()) for each in found)

    def trades(self, name=None):
        found = (each for each in self.events if isinstance(each, events.Traded))
        return [each for each in found if name in (None, each.buyer, each.seller)]

    def has(self, kind):
        return any(isinstance(each, kind) for each in self.events)

    def condition(self, exchange):
        return Market(exchange).condition()


def conjugated(s, who):
    verb = re.match(r"\w+", s.this.fields["what"])[0]
    return (s.user or who != "You") and verb.endswith("s") == (who != "You")


def unless_refused(changed):
    """The market bears the words out, or they are only what was asked for."""
    return lambda s: changed(s) or any(each.name == "heading.ASKS_TO" for each in s.heard)


def away(s, side):
    """The named market's quote on one side, before and after its own command."""
    name = s.owner("who")
    step = next(each for each in reversed(s.steps) if getattr(each.command, "market", None) == name)
    return step.before.away.markets[name].quote(side), step.command.quote(side)


def was_displayed(s):
    """Before one of the action's commands, or for a moment within one."""
    rested = (each for each in s.events if isinstance(each, events.Rested) and each.order == s.order.id)
    return any(displayed(each.before, s.order.id) for each in s.steps) or any(each.display for each in rested)


def side_of(word):
    return BUY if "bid" in word else SELL


def quoted_prices(s):
    found = [each for each in s.commands if isinstance(each, commands.SetAway | commands.MakerQuote)]
    return [(each.bid and each.bid.price, each.offer and each.offer.price) for each in found]


def prices(order):
    return order.rank, order.display


def changed(s):
    """The ids of the orders that are not as they were."""

    def state(order):
        return order and (order.status, order.open, order.rank, order.display, order.discretion, order.posted_price)

    names = {name for event in s.events for name in orders_in(event)}
    return {name for name in names if state(s.before.order(name)) != state(s.after.order(name))}


def traded(s):
    """The trades that the size and price being checked sum up."""
    if s.public:
        return s.trades()
    return s.trades(str(s.owner("id")))


def average(trades):
    return sum(each.qty * each.price for each in trades) / sum(each.qty for each in trades)


def summed(s, id, side, qty, count, price, highest=None):
    trades = [
        each for each in s.steps[-1].events if isinstance(each, events.Traded) and id in (each.buyer, each.seller)
    ]
    trades = trades or s.trades(id)
    span = min(each.price for each in trades), max(each.price for each in trades)
    facts = s.after.order(id).side, sum(each.qty for each in trades), len(trades), span
    return facts == (side, qty, count, (price, highest or price))


def late(s, late):
    response = next(each for each in s.commands if getattr(each, "id", None) == s.owner("id"))
    ended = [each for each in s.steps[-1].history(response.to) if isinstance(each, events.AuctionEnded)]
    step = next(each for each in s.steps if each.command is response)
    return response.to not in step.before.auctions and step.before.time - ended[-1].time == late


def rejected(s):
    return any(isinstance(each, events.Rejected) and each.order == s.owner("id") for each in s.events)


def ran_out(s, id):
    return any(id in each.before.auctions and each.before.auctions[id].ends <= each.after.time for each in s.steps)


def displayed(exchange, name):
    return (order := exchange.order(name)) is not None and order.display is not None


def if_said(check):
    """An outcome words every order before it keeps the first three, and a dropped phrase may match a kept one."""

    @wraps(check)
    def checked(s, *fields):
        at = next(at for at, each in enumerate(s.heard) if each is s.this)
        outer = next((each for each in s.heard[at:] if "id" in each.fields), None)
        dropped = s.this.name != "outcome.MORE" and any(each.name == "outcome.MORE" for each in s.heard[at:])
        return (dropped and (outer is None or s.this.text not in outer.text)) or check(s, *fields)

    return checked


def traded_with(s, other, qty, price):
    deals = (({each.buyer, each.seller}, each.qty, each.price) for each in s.trades())
    return ({s.exposed.id, other}, qty, price) in deals


def left_at_the_end(s, left):
    """What was open when the command came, less what traded before the auction ended."""
    name = s.exposed.id
    end = next(at for at, each in enumerate(s.events) if isinstance(each, events.AuctionEnded) and each.order == name)
    traded = sum(each.qty for each in s.events[:end] if isinstance(each, events.Traded) and name in orders_in(each))
    return s.has(events.Reduced | events.Exposed) or left == s.before.order(name).open - traded


def shown_last(s, display):
    """The public is not told whose display a trade takes, so a display may have been filled since."""
    return s.order.display == display or (s.public and s.order.status is Status.FILLED)


CHECKS = {
    "heading": dict(
        DOES=conjugated,
        ASKS_TO=lambda s: s.has(events.Refused),
        AND_MORE=lambda s, count: count == len(s.commands) - 1,
        MARKET_SEES=lambda s: s.public,
        LOCKS=lambda s: s.user and s.condition(s.before) != s.condition(s.after) == "locked",
        CROSSES=lambda s: s.user and s.condition(s.before) != s.condition(s.after) == "crossed",
        CLEARS=lambda s, trouble: (
            s.condition(s.before).startswith(trouble) and s.condition(s.after) in ("normal", "no nbbo")
        ),
        CLOCK=lambda s, time: any(each.before.time <= each.after.time == time for each in s.steps),
        RUNS_OUT=ran_out,
        BIDS=lambda s, price, qty: s.sent(commands.NewOrder, side=BUY, price=price, qty=qty),
        OFFERS=lambda s, price, qty: s.sent(commands.NewOrder, side=SELL, price=price, qty=qty),
        SENDS_MARKET_ORDER=lambda s, side, qty: s.sent(commands.NewOrder, side=side, price=None, qty=qty),
        RESPONDS=lambda s, to, qty, price: s.sent(commands.Respond, to=to, qty=qty, price=price),
        CANCELS=lambda s, id: s.sent(commands.Cancel, id=id),
        CANCELS_MANY=lambda s, count: (
            count
            == sum(
                name in changed(s) and s.after.order(name).status is Status.CANCELLED
                for name in {each.id + side for each in s.commands for side in ("", "-B", "-S")}
            )
        ),
        STAGES_FILL=lambda s, id, qty: s.sent(commands.Fill, id=id, qty=qty),
        STAGES_BUST=lambda s, id: s.sent(commands.Bust, id=id),
        STAGES_CORRECTION=lambda s, id, price: s.sent(commands.Correct, id=id, price=price),
        CHANGES=lambda s, id, qty, price: s.sent(commands.Replace, id=id, qty=qty, price=price),
        CHANGES_TO_MARKET=lambda s, id, qty: s.sent(commands.Replace, id=id, qty=qty, price=None),
        QUOTES=lambda s, bid, offer: (bid, offer) in quoted_prices(s),
        QUOTES_ONE_SIDE=lambda s, a_side, price: (price, None)[:: side_of(a_side).sign] in quoted_prices(s),
        QUOTES_NOTHING=lambda s: (None, None) in quoted_prices(s),
        SETS_BANDS=lambda s, lower, upper: s.sent(commands.SetBands, bands=commands.Bands(lower, upper)),
        LIFTS_BANDS=lambda s: s.sent(commands.SetBands, bands=None),
        RESTRICTS=lambda s, state: s.sent(commands.SetShortRestriction, on=state == "on"),
        HALTS=unless_refused(lambda s: s.sent(commands.Halt) and any(each.after.halted for each in s.steps)),
        RESUMES=unless_refused(lambda s: s.sent(commands.Resume) and not all(each.after.halted for each in s.steps)),
        SETS_FEES=lambda s: s.sent(commands.ChangeFees),
        SETS_SUM=lambda s: s.sent(commands.ChangeSum),
        SELF_HELP=lambda s, verb, market: s.sent(commands.SetSelfHelp, market=market, on=verb == "declare"),
        MANY_QUOTE=lambda s, count: count == len({each.market for each in s.commands}),
        BOTH=JOINS,
        LEAVES=unless_refused(lambda s: s.owner("who") not in s.after.away.markets),
        PULLS=lambda s, near: away(s, side_of(near))[0] and not away(s, side_of(near))[1],
        ADDS=lambda s, near, price: not away(s, side_of(near))[0] and away(s, side_of(near))[1].price == price,
        MOVES=lambda s, near, price: away(s, side_of(near))[0].price != away(s, side_of(near))[1].price == price,
        MOVES_BOTH=lambda s, bid, offer: all(
            away(s, side)[0].price != away(s, side)[1].price == price for side, price in ((BUY, bid), (SELL, offer))
        ),
        RESIZES=lambda s, near, size: (
            len({each.price for each in away(s, side_of(near))}) == 1
            and away(s, side_of(near))[0].size != away(s, side_of(near))[1].size == size
        ),
        REPEATS=lambda s: all(len(set(away(s, side))) == 1 for side in (BUY, SELL)),
    ),
    "outcome": dict(
        MORE=lambda s, count: 2 <= count <= len({name for each in s.events for name in orders_in(each)}) - 3,
        PUBLIC_TRADES=lambda s: s.public and s.trades(),
        REFUSED=lambda s: s.has(events.Refused),
        NO_MOVE=lambda s: not changed(s),
        NBBO_IS=lambda s, condition: s.condition(s.before) != s.condition(s.after) == condition,
        CLEARS=lambda s, trouble: (
            s.condition(s.before).startswith(trouble) and s.condition(s.after) in ("normal", "no nbbo")
        ),
        ORDER=JOINS,
        TRADES=lambda s, side: s.order.side is side and s.order.filled > (s.was.filled if s.was else 0),
        MOVES_AND_TRADES=JOINS,
        TRADES_AND=JOINS,
        AT=lambda s, qty, price: sum(t.qty for t in traded(s)) == qty and {t.price for t in traded(s)} == {price},
        AT_AVERAGE=lambda s, qty, price: sum(t.qty for t in traded(s)) == qty and abs(average(traded(s)) - price) <= 50,
        RANK_MOVES=lambda s, way, price: (
            s.order.rank == price != s.was.rank
            and (way == "drops") == (price < s.was.rank)
            and s.order.display == s.was.display
        ),
        CUT=lambda s, qty: (
            has(s.order, "stp") and any(isinstance(each, events.Cancelled) and each.qty == qty for each in s.events)
        ),
        DISCRETION_MOVES=lambda s, price: s.was.discretion != s.order.discretion == price,
        FILLED=lambda s: s.order.status is Status.FILLED,
        REJECTED=rejected,
        REJECTED_LATE=late,
        EXPOSED=lambda s, price: s.owner("id") in s.after.auctions and s.after.auctions[s.owner("id")].price == price,
        REPOSTED=lambda s, market, price: (s.order.posted_at, s.order.posted_price) == (market, price),
        POSTED=lambda s, market, price: (s.order.posted_at, s.order.posted_price) == (market, price),
        CANCELLED=lambda s, qty: (
            s.order.status is Status.CANCELLED
            and (
                s.has(events.Replaced | events.Reduced)
                or not s.was
                or qty == s.was.open - s.order.filled + s.was.filled
            )
        ),
        REDUCED=lambda s, qty: s.order.open == qty,
        QUEUED=lambda s: s.order.status is Status.PENDING and not s.order.responds_to,
        WAITS=lambda s: s.order.status is Status.PENDING and s.order.responds_to in s.after.auctions,
        UNPRICED=lambda s: s.order.status is Status.RESTING and s.order.rank is None,
        RESTS=lambda s, rank: prices(s.order) == (rank, rank),
        RESTS_UNSEEN=lambda s, rank: prices(s.order) == (rank, None),
        RESTS_APART=lambda s, rank, display: prices(s.order) == (rank, display) and rank != display,
        ADJUSTED=lambda s, rank: prices(s.order) == (rank, rank) and rank != s.order.limit,
        MOVES=lambda s, rank: prices(s.order) == (rank, rank) and s.was.rank != rank != s.was.display,
        MOVES_UNSEEN=lambda s, rank: prices(s.order) == (rank, None) and s.was.rank != rank,
        MOVES_APART=lambda s, rank, display: prices(s.order) == (rank, display) and s.was.rank != rank != display,
        SHOWS=lambda s, display: shown_last(s, display) and (s.public or s.was.display != display),
        UNSHOWN=lambda s: s.order.display is None and was_displayed(s),
        LOSES_PRICE=lambda s: s.was.rank and s.order.status is Status.RESTING and s.order.rank is None,
        LOSES_DISCRETION=lambda s: s.was.discretion and s.order.rank and not s.order.discretion,
    ),
    "auction_story": dict(
        ENDED=lambda s: s.exposed.id not in s.after.auctions or s.has(events.Exposed),
        LEFT=left_at_the_end,
        ROUTED=lambda s, qty, market, price: traded_with(s, events.AWAY + market, qty, price),
        TRADED=lambda s, qty, other, price: traded_with(s, other, qty, price),
        RESTED=lambda s, qty: s.exposed.open <= qty and (s.exposed.open < qty or s.exposed.status is Status.RESTING),
        CANCELLED=lambda s: s.exposed.status is Status.CANCELLED,
        REPLACED=lambda s: s.sent(commands.Replace, id=s.exposed.id),
    ),
    "caption": dict(
        TRADES=summed,
        TRADES_BETWEEN=summed,
        NBBO=lambda s, bid, offer: (Market(s.after).best(BUY), Market(s.after).best(SELL)) == (bid, offer),
        DARK=lambda s, market: s.after.away.markets[market].dark,
    ),
}
CHECKS["outcome"] = {name: if_said(check) for name, check in CHECKS["outcome"].items()}
