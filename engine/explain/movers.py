"""What keeps a live order where it is, and what would move it.

The first is read from the market as it is now. The second is found by trying likely changes on a fork.
"""

from collections.abc import Iterator
from itertools import islice

from engine.book.order import DONE, Order, Status
from engine.exchange import Exchange
from engine.explain import experiments
from engine.explain.experiments import Change, away_quote, first_effect
from engine.explain.reason import Reason, Stage, citing
from engine.explain.standing import at_limit, held_above_nbb, held_at_band
from engine.explain.wording import told
from engine.rules import bands, halt, iso, mdo, midpoint, moving, not_routed, pegs, post_to_away, responses, short_sale
from engine.rules.hooks import hooks_of
from engine.rules.nbbo import standing_ground
from engine.vocabulary.clauses import Clause, locks_or_crosses
from engine.vocabulary.instructions import Word
from engine.vocabulary.registry import Rule
from engine.vocabulary.side import BUY, Side
from engine.vocabulary.templates import SIDE_WORDS, Template, as_sentence

_AT_LIMIT = Template("It is ranked at its {limit:$} limit, so it will move no {forward}.")
_SHORT_OF_LIMIT = Template("It stays {back} than its {limit:$} limit: {why}.")
_NO_NEARER = Template("It will not move any nearer to its {limit:$} limit: {why}.")
_EVEN_THEN = Template("Even if that changes, this order will not move nearer to its {limit:$} limit: {why}.")
_SWEPT = Template("It {meets} {market}'s {away:$} {far}, which it may do because it is an ISO.")
_NOT_ROUTED = Template("It is not routed to {market}'s {price:$} {far}: {why}.")
_NOT_TAKEN = Template("It does not take {market}'s {price:$} {far}: {why}.")

_ODD_LOT = Template(
    "Our {price:$} {near} is not in the NBBO, because we display fewer than 100 shares at that price or better."
)

_FOLLOWS = Template("It follows {reference}.")
_KEEPS_DISTANCE = Template(
    "It stays put while it is between 4% and 9.5% {below} the {NEAR}. Outside that range it is reset to 8% {below}."
)
_FOLLOWS_EITHER = Template("It follows the {back} of two prices: the midpoint, or one increment {above} the {NEAR}.")
_RESET_HAS_A_LIMIT = Template("If a reset would put it {above} its {limit:$} limit, it is cancelled instead.")
_PEG_AT_LIMIT = Template("It cannot go to {reference}, because that is {above} its {limit:$} limit.")
_PEG_AT_BAND = Template("It cannot go to {reference}, because that is {above} the {band} price band of {price:$}.")
_PEG_ABOVE_NBB = Template(
    "It cannot go to {reference}, because the short sale restriction keeps it above the {price:$} NBB."
)
_PEG_BEHIND_OURS = Template(
    "It cannot go to {reference}, because there it would {meets} our {price:$} {far}, which it may not take."
)
_PEG_BEHIND_QUOTE = Template("It cannot go to {reference}, because there it would {meets} the {price:$} {FAR}.")
_TO_MIDPOINT = Template("Its discretion reaches the {price:$} midpoint.")
_TO_LIMIT = Template("Its discretion stops at its {limit:$} limit, short of the {price:$} midpoint.")
_TO_BAND = Template("Its discretion stops at the {band} price band of {price:$}.")
_SUSPENDED = Template("It {why}.")
_NO_REFERENCE = Template("It has no price, and cannot trade, while there is no {missing}.")
_CROSSED = Template("It has no price, and cannot trade, while the NBBO is crossed.")
_MIDPOINT = Template("the {price:$} midpoint")
_QUOTE = Template("the {price:$} {NEAR}")
_INSIDE_QUOTE = Template("the price one increment inside the {price:$} {NEAR}")
_WITH_OFFSET = Template("{quote} {sign} {offset:$}")

_MOST_MARKETS = 3
_AGGRESSIVE = frozenset((Word.AGGRESSIVE, Word.SUPER_AGGRESSIVE))


def reasons(exchange: Exchange, order: Order) -> list[Reason]:
    """The first line can stand alone. Empty for an order that is done or queued."""
    if order.status in DONE:
        return []
    if exchange.halted:
        return [_told(exchange, order, halt.FROZEN)]
    if (auction := exchange.auctions.get(order.responds_to or order.id)) is not None:
        now = responses.why_it_waits(exchange, order) if order.responds_to else responses.would_trade(exchange, order)
        at_the_end = experiments.at_auction_end(exchange, order, auction)
        return [_told(exchange, order, now), *at_the_end] if now else at_the_end
    if order.status is Status.POSTED_AWAY:
        held_at = order.posted_price if order.posted_price != order.limit else None
        freeing = _ways_forward(exchange, order, held_at) if held_at else ()
        return [_posted_away(exchange, order), *first_effect(exchange, order, freeing)]
    if order.status is not Status.RESTING:
        return []
    found = _pegged(exchange, order, order.terms.peg) if order.terms.peg else _unpegged(exchange, order)
    set_aside = (name for name in exchange.away.markets if exchange.away.is_set_aside(name))
    return [
        *found,
        *_odd_lots(exchange, order),
        *first_effect(exchange, order, map(experiments.self_help_ends, islice(set_aside, _MOST_MARKETS))),
    ]


def _line(text: str, clause: Clause | Rule) -> Reason:
    return Reason(Stage.MOVES, text, citing(clause) if isinstance(clause, Rule) else clause)


def _told(exchange: Exchange, order: Order, clause: Clause) -> Reason:
    return _line(as_sentence(_why(exchange, order, clause)), clause)


def _why(exchange: Exchange, order: Order, clause: Clause) -> str:
    return told(clause, exchange.venue, order.side, id=order.id)


def _posted_away(exchange: Exchange, order: Order) -> Reason:
    price, clause = post_to_away.hindrance(exchange, order) or (None, None)
    if clause is None:
        return _told(exchange, order, post_to_away.why_it_waits(exchange, order))
    why = _why(exchange, order, clause)
    return _line(_NOT_TAKEN(market=order.posted_at, price=price, side=order.side, why=why), clause)


def _odd_lots(exchange: Exchange, order: Order) -> Iterator[Reason]:
    """A displayed price that the NBBO leaves out: the order's own, or for a peg our best on a side it follows."""
    sides = Side if midpoint.trades_between_increments(order) else (pegs.followed_side(order),)
    ours = (
        [(side, exchange.books[side].quote()) for side in sides] if order.terms.peg else [(order.side, order.display)]
    )
    for side, price in ours:
        if price and ((best := exchange.best(side)) is None or side.beyond(price, best)):
            yield _line(_ODD_LOT(price=price, side=side), Rule.NBBO)


def _unpegged(exchange: Exchange, order: Order) -> Iterator[Reason]:
    side, rank = order.side, order.rank
    assert rank is not None
    if at_limit(exchange, order):
        yield _line(_AT_LIMIT(limit=order.limit, side=side), Rule.POSTING)
        if order.terms.discretionary_range:
            yield from first_effect(exchange, order, _ways_forward(exchange, order, order.discretion or rank))
    elif forward := first_effect(exchange, order, _ways_forward(exchange, order, rank)):
        yield from forward
    else:
        yield from _short_of_limit(exchange, order)
    away = exchange.away.best[side.contra]
    if not order.terms.words.isdisjoint(_AGGRESSIVE):
        for kept in not_routed.remarks(exchange, order, rank):
            why = _why(exchange, order, kept.clause)
            yield _line(_NOT_ROUTED(market=kept.market, price=kept.price, side=side, why=why), kept.clause)
    elif away is not None and side.reaches(order.reach, away):
        market, meets = exchange.away.holder(side.contra), "locks" if away == order.display else "crosses"
        if stands := standing_ground(exchange, order):
            yield _told(exchange, order, stands)
        elif order.display is not None and side.reaches(order.display, away):
            yield _line(_SWEPT(market=market, away=away, side=side, meets=meets), iso.POSTS)
        if not_routed.would_route_if_new(exchange, order, market):
            clause = not_routed.RESTING if side.reaches(rank, away) else not_routed.PAST_ROUTING
            yield _line(_NOT_ROUTED(market=market, price=away, side=side, why=_why(exchange, order, clause)), clause)
    yield from first_effect(exchange, order, _ways_back(exchange, order, rank))


def _short_of_limit(exchange: Exchange, order: Order) -> Iterator[Reason]:
    """For an order that no change would move forward. One that has no move left is told so, and not of a quote."""
    clause, side = moving.why_it_stays(exchange, order), order.side
    if order.limit is None:
        yield _told(exchange, order, clause)
        return
    says = _NO_NEARER if order.waits_for is None else _SHORT_OF_LIMIT
    held = held_at_band(exchange, order, order.limit) or held_above_nbb(exchange, order, order.limit)
    if order.waits_for is None and held and (test := moving.price_test_in_its_way(exchange, order, order.limit)):
        says = _EVEN_THEN
        yield _told(exchange, order, test)
    yield _line(says(limit=order.limit, side=side, why=_why(exchange, order, clause)), clause)


def _ways_forward(exchange: Exchange, order: Order, start: int) -> Iterator[Change | None]:
    """Removes each thing that lies just beyond the price `start`, and then all of them at once."""
    side, ticks = order.side, exchange.increments
    target = side.best(order.moves_to or start, ticks.ahead(side, start))
    away, ours, bid = exchange.away.best[side.contra], exchange.books[side.contra].top, exchange.best(BUY)
    obstacles: list[Change | None] = []
    if away is not None and side.reaches(target, away):
        yield away_quote(exchange, side.contra, ticks.ahead(side, away))
        obstacles.append(away_quote(exchange, side.contra, ticks.ahead(side, target)))
    if bands.breached(exchange, side, target) is not None:
        obstacles.append(experiments.bands_lifted())
    if bid is not None and short_sale.breached(exchange, order, target):
        if bid == exchange.away.best[BUY]:
            yield away_quote(exchange, BUY, ticks.behind(BUY, bid))
        obstacles.append(experiments.restriction_lifted())
    if ours is not None and side.reaches(target, ours):
        obstacles.append(experiments.level_cleared(exchange, side.contra, ours))
    yield from obstacles
    if len(several := list(filter(None, obstacles))) > 1:
        yield experiments.together(several)


def _ways_back(exchange: Exchange, order: Order, rank: int) -> Iterator[Change | None]:
    """Brings an away quote up to the order. A plain displayed order needs no fork, since it stands its ground."""
    side, ticks, away = order.side, exchange.increments, exchange.away.best[order.side.contra]
    prices, market = [], None
    if order.terms.strategy and not order.terms.words.isdisjoint(_AGGRESSIVE):
        prices, market = [ticks.within(side, rank)], order.terms.strategy.market
    if order.discretion:
        prices.append(ticks.behind(side, order.discretion))
    if order.display is None and short_sale.restricted(exchange, order):
        prices.append(rank)
    if order.display != rank:
        prices.append(order.display or ticks.behind(side, rank))
    for price in prices:
        if away is None or side.beyond(away, price):
            yield away_quote(exchange, side.contra, price, market)


def _pegged(exchange: Exchange, order: Order, peg: Word) -> list[Reason]:
    side, ticks, nbbo, rank = order.side, exchange.increments, exchange.nbbo(pegs=False), order.rank
    near, far = nbbo.on(side), nbbo.on(side.contra)
    if peg is Word.MM_PEG:
        limited = [_RESET_HAS_A_LIMIT(side=side, limit=order.limit)] if order.limit else []
        return [_line(" ".join([_KEEPS_DISTANCE(side=side), *limited]), Rule.MM_PEG)]
    if rank is None or (found := _reference(exchange, order)) is None:
        return _unpriced(exchange, order)
    wanted, reference = found
    held = _what_holds(exchange, order, rank, wanted, reference)
    followed, best = (side.contra, far) if peg is Word.MARKET_PEG else (side, near)
    assert best is not None
    # A midpoint moves half as far as the quote does.
    gap = abs(wanted - rank) * (2 if peg is Word.MID_PEG else 1)
    prices = (
        [ticks.behind(side, best - side.sign * gap)] if held else [ticks.ahead(side, best), ticks.behind(side, best)]
    )
    other = nbbo.on(followed.contra)
    changes = [
        away_quote(exchange, followed, price) for price in prices if other is None or followed.beyond(other, price)
    ]
    if held and rank != order.limit:
        changes = [*_ways_forward(exchange, order, rank), *changes]
    elif peg is Word.MDO and exchange.bands and not order.discretion:
        changes.insert(0, experiments.bands_lifted())
    follows = _FOLLOWS_EITHER if peg is Word.MID_PEG_ALT else _FOLLOWS
    now = held or _line(follows(reference=reference, side=side), _rule_of(order))
    discretion = _discretion(exchange, order) if peg is Word.MDO else []
    return [now, *discretion, *first_effect(exchange, order, changes)]


def _discretion(exchange: Exchange, order: Order) -> list[Reason]:
    """What sets the end of an MDO's discretion now."""
    side, nbbo = order.side, exchange.nbbo(pegs=False)
    middle = nbbo.midpoint(side)
    if order.discretion is None:
        clause = mdo.bands_suspend_discretion(exchange.bands, nbbo)
        return [_line(_SUSPENDED(why=_why(exchange, order, clause)), clause)] if clause else []
    if order.discretion == middle:
        return [_line(_TO_MIDPOINT(price=middle), Rule.MDO)]
    if exchange.bands and order.discretion != order.limit:
        return [_line(_TO_BAND(price=bands.limit(exchange.bands, side), side=side), Rule.BANDS)]
    return [_line(_TO_LIMIT(limit=order.limit, price=middle), Rule.MDO)]


def _rule_of(order: Order) -> Rule:
    peg = hooks_of(order).peg
    assert peg is not None
    return peg.cites.rule


def _reference(exchange: Exchange, order: Order) -> tuple[int, str] | None:
    """The price that a peg would have if nothing held it, and words for what it follows."""
    side, peg, nbbo = order.side, order.terms.peg, exchange.nbbo(pegs=False)
    followed = pegs.followed_side(order)
    if (best := nbbo.on(followed)) is None:
        return None
    if peg in (Word.MID_PEG, Word.MID_PEG_ALT):
        if (middle := nbbo.midpoint(side)) is None:
            return None
        inside = exchange.increments.ahead(side, best)
        if peg is Word.MID_PEG_ALT and side.beyond(middle, inside):
            return inside, _INSIDE_QUOTE(price=best, side=side)
        return middle, _MIDPOINT(price=middle)
    offset, words = pegs.offset_of(order.terms), _QUOTE(price=best, side=followed)
    if offset:
        words = _WITH_OFFSET(quote=words, sign="plus" if offset > 0 else "minus", offset=abs(offset))
    return exchange.increments.within(side, max(best + offset, 1)), words


def _what_holds(exchange: Exchange, order: Order, rank: int, wanted: int, reference: str) -> Reason | None:
    """What keeps a peg from the price `wanted`; None if it is there."""
    side, rule = order.side, _rule_of(order)
    if not side.beyond(wanted, rank):
        return None
    if rank == order.limit:
        return _line(_PEG_AT_LIMIT(limit=rank, side=side, reference=reference), rule)
    if exchange.bands and held_at_band(exchange, order, wanted):
        text = _PEG_AT_BAND(price=bands.limit(exchange.bands, side), side=side, reference=reference)
        return _line(text, Rule.MDO_BANDS if rule is Rule.MDO else Rule.BAND_PRICE)
    away = exchange.away.best[side.contra]
    steps_back = order.display is not None and (rule is Rule.MDO or (away is not None and side.reaches(wanted, away)))
    if held_above_nbb(exchange, order, wanted) and not steps_back:
        return _line(_PEG_ABOVE_NBB(price=exchange.best(BUY), reference=reference), Rule.SHORT_SALE_PRICE)
    clause, ours = order.cause or citing(rule), exchange.books[side.contra].top
    far = exchange.best(side.contra, pegs=False)
    may_not_take = order.held_by_book or Word.POST_ONLY in order.terms.words
    if may_not_take and ours is not None and side.reaches(wanted, ours) and (far is None or side.reaches(far, ours)):
        behind, price = _PEG_BEHIND_OURS, ours
    else:
        behind, price = _PEG_BEHIND_QUOTE, far or wanted
    return _line(behind(price=price, side=side, reference=reference, meets=locks_or_crosses(wanted, price)), clause)


def _unpriced(exchange: Exchange, order: Order) -> list[Reason]:
    nbbo, ticks, clause = exchange.nbbo(pegs=False), exchange.increments, order.cause or citing(Rule.NBBO)
    changes = []
    for side in order.side.contra, order.side:
        if (other := nbbo.on(side.contra)) is not None and (nbbo.crossed or nbbo.on(side) is None):
            changes.append(away_quote(exchange, side, ticks.behind(side, other)))
    needs = {Word.MARKET_PEG: [order.side.contra], Word.MDO: [order.side], Word.PRIMARY_PEG: [order.side]}
    sides = needs.get(order.terms.peg or Word.MID_PEG, [BUY, BUY.contra])
    missing = [SIDE_WORDS[side]["NEAR"] for side in sides if nbbo.on(side) is None]
    text = _NO_REFERENCE(missing="NBBO" if missing[1:] else missing[0]) if missing else _CROSSED()
    return [_line(text, clause), *first_effect(exchange, order, changes)]
