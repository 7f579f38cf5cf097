"""A re-priced order's way back toward its limit: where it may go now, and why it goes no farther."""

from msgspec.structs import replace

from engine.book import HoldCause, Order, State
from engine.events import AwayQuoted, BandsSet, ShortRestrictionSet
from engine.rules import (
    bands,
    hidden,
    post_only,
    price_adjust,
    price_improving,
    self_help,
    short_sale,
    sliding,
)
from engine.rules.answers import Prices
from engine.rules.resting import POSTING, holding_price, still_held, within_price_tests
from engine.vocabulary import (
    BUY,
    Clause,
    Rule,
    Short,
    Template,
    Word,
    filed,
    house,
)
from engine.vocabulary.basis import Basis

_NO_MORE = POSTING.says(hidden.STAYS.says, house())
_IN_ITS_WAY = POSTING.says("it may not trade with our {ours:$} {far}, which is in its way", house())
_POST_ONLY_IN_ITS_WAY = POSTING.says(
    "it is Post Only, so it will not take our {ours:$} {far}, and it may not be displayed at that price", house()
)
AS_IF_NEW = POSTING.says(
    "like a new order, {id} is now matched against our book, and it meets {met}",
    house(),
)
_SLID_FIRST = POSTING.says(
    "{first} arrived later but has moved first, because slid orders are displayed before Price Adjust orders move",
    filed("Former Rule 21.1(j)"),
)
_SHOWN_BEHIND_AWAY = Template("{id} may be displayed no {forward} than one increment {below} the {away:$} away {far}")
_RANKED_AT_AWAY = Template("{id} may go no {forward} than the {away:$} away {far}")
_ROOM_FROM_BANDS = Template("a change in the price bands has made that room")
_ROOM_FROM_RESTRICTION = Template("the end of the short sale restriction has made that room")
_ROOM_FROM_QUOTE = Template("a change in {market}'s quote has made that room")
_NO_LIMIT = POSTING.says(
    "{cause} no longer holds it, but it stays put. That would move only a limit order with Slide Multiple or "
    "Adjust Multiple",
    house(),
)
_AWAY_IN_ITS_WAY = Template("the {away:$} away {far} is still in its way")


def turn_to_move(order: Order) -> tuple[bool, int]:
    """A sort key for former Rule 21.1(j): slid orders are displayed before Price Adjust orders move."""
    return price_adjust.applies(order), order.arrival


def forward_prices(state: State, order: Order) -> Prices | None:
    """Where an order that was kept from its limit may go now; None if it stays."""
    side, rank, display = order.side, order.rank, order.display
    if rank is None or still_held(state, order):
        return None
    away = state.away.best[side.contra]
    if order.rank_given_up is not None:
        if sliding.displayed_against(state, order, order.rank_given_up):
            return None
        if away is not None and side.reaches(order.rank_given_up, away):
            return sliding.regain_rank(order, order.rank_given_up)
    target = sliding.short_of_displacer(state, order, order.moves_to or order.reach)
    allowed = within_price_tests(state, order, target)
    if allowed == side.unlimited:
        return None
    forward = (hidden if display is None else price_adjust if price_adjust.applies(order) else sliding).forward
    prices: Prices = forward(state, order, allowed, away)
    while prices.rank and (ours := post_only.barrier(state, order, prices.rank)) is not None:
        prices = forward(state, order, state.increments.behind(side, ours), away)
    if not prices.rank or side.beyond(rank, prices.rank):
        return None
    if order.terms.multiple:
        clause = prices.clause.plus(None if order.rank_given_up else _what_made_room(state, prices.clause))
        prices = replace(prices, clause=clause.plus(_what_stops_it(state, order, prices, allowed)))
    if order.rank_given_up is not None:
        unblocked = sliding.WAS_BLOCKED.given(lost=order.rank_given_up)
        prices = replace(prices, clause=replace(unblocked, rule=prices.clause.rule, also=prices.clause.also))
    if set_aside := self_help.lets_it_move(state, side, prices.rank or rank):
        prices = replace(prices, clause=prices.clause.plus(set_aside))
    if order.moves_to is not None:
        return prices if prices.rank == order.moves_to and (away is None or side.beyond(away, prices.rank)) else None
    # An order that stands its ground against an away quote keeps its display.
    retreats = display is not None and prices.display is not None and side.beyond(display, prices.display)
    return None if retreats or (prices.rank, prices.display) == (rank, display) else prices


def _what_made_room(state: State, move: Clause) -> Clause | None:
    """The change that the present command has made, if it is of a kind that can free an order."""
    match next(iter(state.events), None):
        case BandsSet():
            return replace(move, says=_ROOM_FROM_BANDS)
        case ShortRestrictionSet(on=False):
            return replace(move, says=_ROOM_FROM_RESTRICTION)
        case AwayQuoted(quote=quote):
            return replace(move, says=_ROOM_FROM_QUOTE).given(market=quote.market)
    return None


def _what_stops_it(state: State, order: Order, prices: Prices, allowed: int) -> Clause | None:
    """Why an order that moves at every chance goes only to `prices`. `allowed` is as far as the price tests let it."""
    side, away, shown = order.side, state.away.best[order.side.contra], prices.display
    if away is not None and (side.beyond if shown is None else side.reaches)(allowed, away):
        at_the_quote = shown == state.increments.behind(side, away) if shown else prices.rank == away
        stopped = replace(prices.clause, says=_SHOWN_BEHIND_AWAY if shown else _RANKED_AT_AWAY, also=())
        return stopped.given(away=away) if at_the_quote else None
    return price_test_in_its_way(state, order, order.reach) if prices.rank == allowed else None


def moved_after(prices: Prices, order: Order, first: Order | None) -> Prices:
    """Adds why a later order, `first`, has just moved to the same rank ahead of this one."""
    if first is None or first.arrival < order.arrival or first.rank != prices.rank or first.display is None:
        return prices
    return replace(prices, clause=prices.clause.plus(_SLID_FIRST.given(first=first.id)))


def then_matched(move: Clause, met: Order) -> Clause:
    """The clause of a move that leads straight to another order, so that the new display may never be seen."""
    also = tuple(each for each in move.also if each.says is not _SHOWN_BEHIND_AWAY)
    return replace(move, also=also).given(matched=True).plus(AS_IF_NEW.given(met=met.id))


def why_it_stays(state: State, order: Order) -> Clause:
    """Why an unpegged resting order that is short of its limit is no nearer to it."""
    side, top = order.side, state.books[order.side.contra].top
    if order.terms.adjusts and order.limit is not None and order.rank == state.increments.within(side, order.limit):
        return price_improving.RANKED_AS_SHOWN
    if order.limit is None and within_price_tests(state, order, order.reach) == order.reach:
        by_band = order.short is not Short.SHORT or (order.cause is not None and Rule.BAND_PRICE in order.cause.rules)
        return _NO_LIMIT.given(cause="the price band" if by_band else "the short sale restriction")
    if order.waits_for is None or order.rank is None:
        return order.hold.why_it_stays if order.hold else _NO_MORE
    if order.rank_given_up is not None:
        return sliding.WAITS_FOR_RANK.given(rank=order.rank_given_up)
    next_price = order.moves_to or order.waits_for
    if order.moves_to is None and order.display in (None, order.rank):
        next_price = state.increments.ahead(side, order.rank)
    if obstacle := price_test_in_its_way(state, order, next_price) or _away_quote_in_its_way(state, order, next_price):
        return obstacle
    shown = Word.POST_ONLY in order.terms.words and order.display is not None
    return (_POST_ONLY_IN_ITS_WAY if shown else _IN_ITS_WAY).given(ours=top)


def _away_quote_in_its_way(state: State, order: Order, next_price: int) -> Clause | None:
    """The away quote that keeps an order from this price."""
    side, away = order.side, state.away.best[order.side.contra]
    if away is not None and (side.beyond if order.display is None else side.reaches)(next_price, away):
        rule = (
            hidden.HIDDEN_MOVE
            if order.display is None
            else price_adjust.ADJUST_MOVE
            if price_adjust.applies(order)
            else sliding.SLIDE_MULTIPLE
            if order.terms.multiple
            else sliding.SLIDE_DISPLAY
        )
        return Clause(rule.rule, _AWAY_IN_ITS_WAY, rule.options, rule.equities).given(away=away)
    return None


def price_test_in_its_way(state: State, order: Order, price: int) -> Clause | None:
    """The band or the restriction that keeps an order from this price. If both do, the one that stops it sooner."""
    if (allowed := within_price_tests(state, order, price)) == price:
        return None
    if allowed == bands.breached(state, order.side, price):
        return bands.STILL_HELD.given(limit=holding_price(state, order.side, HoldCause.BAND))
    lifted = order.cause is not None and order.cause.citation(state.venue).basis is Basis.HOUSE
    return (short_sale.STILL_LIFTED if lifted else short_sale.STILL_HELD).given(limit=state.best(BUY))
