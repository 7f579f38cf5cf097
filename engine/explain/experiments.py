"""Changes the market on a fork, and says what that would do to one order."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from engine.book import RESTING, Auction, Order
from engine.events import REMARKS, AuctionEnded, Cancelled, Repriced, Routed, orders_in
from engine.exchange import Exchange
from engine.explain.forecast import forecast
from engine.explain.reason import Reason, Stage
from engine.rules import moving
from engine.vocabulary import commands
from engine.vocabulary.clauses import Clause
from engine.vocabulary.clock import format_time
from engine.vocabulary.commands import Command, Quote, SetAway
from engine.vocabulary.limits import MAX_QUANTITY
from engine.vocabulary.prices import MAX_PRICE
from engine.vocabulary.registry import Rule
from engine.vocabulary.side import BUY, Side
from engine.vocabulary.templates import Template, listed

_NEW_MARKET = "?"
"""A name that no scenario can use."""

_IF = Template("If {change}, this order would {outcome}.")
_NEW_QUOTE = Template("an away market {near}s {price:$}")
_NAMED_QUOTE = Template("{market} {near}s {price:$}")
_IN_SIZE = Template("{quote} in large size")
_BACKS_OFF = Template("the best away {near} {falls} to {price:$}")
_BANDS_LIFTED = Template("the price bands are lifted")
_RESTRICTION_LIFTED = Template("the short sale restriction is lifted")
_SELF_HELP_ENDS = Template("self-help against {market} ends")
_LEVEL_CLEARS = Template("no {near} is left on our book at {price:$}")
_AUCTION_RUNS_OUT = Template("nothing changes before the auction ends at {ends}")

_AS_NEW = Template("After such a move, an order is matched against our book like a new one.")
_ROUTED_THERE = Template("be routed there")
_ENDS_WITH_AN_OLDER = Template(
    "{first}'s auction would end first, and {first} would take the away {far}. That would end this auction too."
)


class Change(NamedTuple):
    """Something that could happen in the market: words to follow "if", and the commands that make it so."""

    words: str
    commands: Sequence[Command]
    market: str = ""
    """The market that the words name, if they are of a new quote."""
    smallest: Sequence[Command] = ()
    """The same quote at the least size, if an order might route from the book and take it."""


def away_quote(exchange: Exchange, side: Side, price: int, market: str | None = None) -> Change | None:
    """The best away price on a side becomes `price`. None if it is that already, or if that is no price."""
    best, field = exchange.away.best[side], "bid" if side is BUY else "offer"
    if price == best or not 0 < price <= MAX_PRICE:
        return None
    if best is None or side.beyond(price, best):
        words = _NAMED_QUOTE(market=market, side=side, price=price) if market else _NEW_QUOTE(side=side, price=price)
        large, small = (
            replace(SetAway(market or _NEW_MARKET, None, None), **{field: Quote(size, price)})
            for size in (MAX_QUANTITY, 1)
        )
        may_be_taken = any(exchange.watch[side.contra].away_lock_reaching(price))
        return Change(words, [large], large.market, [small] if may_be_taken else ())
    quotes = [(each, quote) for each in exchange.away.protected if (quote := each.quote(side))]
    # The best quote moves last, so that the book sees a single change.
    quotes.sort(key=lambda each: side.sign * each[1].price)
    moved = [replace(each, **{field: Quote(at.size, price)}) for each, at in quotes if side.beyond(at.price, price)]
    return Change(_BACKS_OFF(side=side, price=price), moved)


def bands_lifted() -> Change:
    return Change(_BANDS_LIFTED(), [commands.SetBands(None)])


def restriction_lifted() -> Change:
    return Change(_RESTRICTION_LIFTED(), [commands.SetShortRestriction(False)])


def self_help_ends(market: str) -> Change:
    return Change(_SELF_HELP_ENDS(market=market), [commands.SetSelfHelp(market, False)])


def level_cleared(exchange: Exchange, side: Side, price: int) -> Change:
    cancels = [commands.Cancel(order.id) for order in exchange.queue_at(side, price)]
    return Change(_LEVEL_CLEARS(side=side, price=price), cancels)


def at_auction_end(exchange: Exchange, order: Order, auction: Auction) -> list[Reason]:
    """What would become of an exposed order, or of a response to it, if no command came meanwhile."""
    happened = exchange.fork().submit(commands.At(auction.ends))
    ended = next(each for each in happened if isinstance(each, AuctionEnded) and each.order == auction.order)
    change = Change(_AUCTION_RUNS_OUT(ends=format_time(ended.time, full=True)), [commands.At(ended.time)])
    taken_by = (each.fact("first") for each in ended.clause.also)
    older = [Reason(Stage.MOVES, _ENDS_WITH_AN_OLDER(first=each, side=ended.side), ended.clause) for each in taken_by]
    return [*older, *first_effect(exchange, order, [change])]


def together(changes: Sequence[Change]) -> Change:
    return Change(listed([each.words for each in changes]), [one for each in changes for one in each.commands])


def first_effect(exchange: Exchange, order: Order, changes: Iterable[Change | None]) -> list[Reason]:
    """A line for the first of the changes that does something to the order; empty if none does."""
    twin = None
    for change in filter(None, changes):
        twin = exchange.fork(twin)
        if found := _effect(twin, order, change.commands, change.market):
            outcome, clause = found
            small = _effect(exchange.fork(twin), order, change.smallest, change.market) if change.smallest else found
            words = change.words if small and small[0] == outcome else _IN_SIZE(quote=change.words)
            as_new = [Reason(Stage.MOVES, _AS_NEW(), moving.AS_IF_NEW)] if clause.fact("matched") else []
            return [Reason(Stage.MOVES, _IF(change=words, outcome=outcome), clause), *as_new]
    return []


def _effect(twin: Exchange, order: Order, sent: Sequence[Command], market: str) -> tuple[str, Clause] | None:
    """Words to follow "would" for what the order does on `twin`, a fork, and the clause that says so."""
    happened = [event for command in sent for event in twin.submit(command)]
    own = [event for event in happened if order.id in orders_in(event) and not isinstance(event, REMARKS)]
    # Another order may move and trade with a resting one, which is no move of its own.
    moves = [each for each in own if isinstance(each, Repriced | Routed | Cancelled) or order.rank is None]
    if not moves or (after := twin.order(order.id)) is None or (after.rank is None and after.status is RESTING):
        return None
    there = any(isinstance(each, Routed) and each.market == market for each in own)
    outcome = _ROUTED_THERE() if there else forecast(order, after, own)
    cited = next((each for each in moves if not isinstance(each, AuctionEnded)), moves[0])
    # A quote that backs off can uncover an odd lot, which then slides. That is no way forward.
    return (outcome, cited.clause) if outcome and (market or cited.rule is not Rule.ODD_LOT) else None
