"""Each event in sentences: what happened, with its actual prices, and then its clause's reason."""

from engine import events
from engine.book.order import Order
from engine.events import AWAY, Event
from engine.explain.wording import reason, sentences, told, with_asides, words
from engine.language.printer import format_instructions
from engine.vocabulary.clock import format_time
from engine.vocabulary.commands import NewOrder, Quote, SetAway
from engine.vocabulary.prices import format_price
from engine.vocabulary.registry import Rule
from engine.vocabulary.settings import SumSettings
from engine.vocabulary.side import BUY, SELL, Short, Side
from engine.vocabulary.templates import Template, as_sentence, listed
from engine.vocabulary.venues import Venue

_AT_ONE_PRICE = Template("ranked and displayed at {rank:$}")
_AT_TWO_PRICES = Template("ranked at {rank:$} and displayed at {display:$}")
_UNSEEN = Template("ranked at {rank:$} and not displayed")
_IN_PART = Template("ranked at {rank:$}, with {shown:,} displayed and {reserve:,} in reserve")
_IN_PART_APART = Template("ranked at {rank:$}, with {shown:,} displayed at {display:$} and {reserve:,} in reserve")
_WITH_DISCRETION = Template("{where}, with discretion to {discretion:$}")

_ARRIVES = Template("{id} arrives to {request}")
_REJECTED = Template("{id} is rejected: {why}")
_CANCEL_REFUSED = Template("{id} cannot be cancelled: {why}")
_NOT_CHANGED = Template("A request to change {id} is refused: {why}")
_REFUSED = Template("That is refused: {why}")
_QUEUED = Template("{id} is queued until {until}: {why}")
_UNTIL_RESUMED = Template("trading resumes")
_RELEASED = Template("{id} leaves the queue at {time:time} and enters: {why}")
_REDUCED = Template("{id} is reduced to {qty:,}: {why}")
_REDUCED_IN_PLACE = Template("{id} is reduced to {qty:,} and keeps its place: {why}")
_AMENDED = Template("{id} is amended, with {qty:,} open, and keeps its place: {why}")
_REPLACED = Template("{id} is changed to {qty:,} at {limit}: {why}")
_CANCELLED = Template("{id} is cancelled with {qty:,} unfilled, {why}")

_RESTS = Template("{id} rests: {where}")
_BECAUSE = Template("{id} {why}")
_PLACED = Template("{id} is {where}")
_UNRANKED = Template("{id} has no price for now, and cannot trade")
_MOVED = Template("{id} is now {where}, and takes a new timestamp")
_MOVED_IN_PLACE = Template("{id} is now {where}, and keeps its timestamp")
_SAME_PRICE = Template("{id} stays {where}, and keeps its timestamp")
_GOES_AS_FAR = Template("{id}'s discretion now reaches {reach:$}")
_NEW_PRICE = Template("{id}'s new rank is {rank:$}")
_STAYS = Template("{id} stays {where}: {why}")
_REFILLS = Template("{id} refills from its reserve, because {why}")
_REFILLED = Template("It now shows {shown:,} with {reserve:,} in reserve, and takes a new timestamp")

_BUYS = Template("{id} buys {qty:,} from {party} at {price:$}")
_SELLS = Template("{id} sells {qty:,} to {party} at {price:$}")
_PASSES = Template("{id} does not trade with {party} at {price:$}: {why}")
_PASSES_UNPRICED = Template("{id} does not trade with {party}: {why}")
_AWAY_PARTY = Template("away market {market}")

_STAGED_FILL = Template("Staged: {id} is filled for {qty:,} at {price:$}, out of turn and against nobody")
_BUSTED = Template("Staged: {id}'s trade of {qty:,} at {price:$} is busted, and no size returns to the book")
_CORRECTED = Template("Staged: {id}'s trade of {qty:,} at {price:$} is corrected to {new_price:$}")

_ROUTES = Template("{id} routes {qty:,} to {market} at {price:$}: {why}")
_NOT_ROUTED = Template("{id} is not routed to {market}'s {price:$} {far}: {why}")
_NOT_POSTED = Template("{id} is not sent to rest at {market}: {why}")
_UNKNOWN_MARKET = Template("{id} is accepted, but {why}")
_FADES = Template("{market}'s {far} fades and is withdrawn: {why}")
_POSTED = Template("{id} is posted to {market}, {qty:,} at {price:$}{hidden}: {why}")
_REPOSTED = Template("{id} is re-priced to {price:$} at {market}: {why}")

_EXPOSED = Template("SUM exposes {qty:,} of {id} for {period:period} at {price:$}, the national best {far}")
_NOT_EXPOSED = Template("{id} is not exposed by SUM: {why}")
_RESPONDS = Template("{id} responds to {to}: {verb} {qty:,} at {price:$}")
_WAITS = Template("{id} waits: {why}")
_ENDS = Template("{id}'s auction ends: {why}")
_ENDS_WITH_SIZE = Template("{id}'s auction ends with {left:,} unfilled: {why}")

_QUOTES = Template("{kind} {market} {bid} and {offer}")
_QUOTE = Template("{near}s {size:,} at {price:$}")
_NO_QUOTE = Template("has no {near}")
_WILL_FADE = Template("It is set to fade: the next order routed there will get nothing")
_LEAVES = Template("Away market {market} is removed")
_BANDS = Template("The price bands are {lower:$} to {upper:$}")
_NO_BANDS = Template("The price bands are lifted")
_RESTRICTION = Template("The short sale restriction is {state}")
_HALTED = Template("Trading is halted")
_RESUMED = Template("Trading resumes")
_FEES = Template("Removing now {removing} {take} and adding {adding} {rebate}")
_SUM_OFF = Template("SUM is switched off")
_SUM = Template("SUM now exposes {kinds} orders of {size} for {period:period}. The capacities that it takes: {whose}")

_LOCKS = Template("{by} locks the NBBO: the best bid and the best offer are both {bid:$}")
_CROSSES = Template("{by} crosses the NBBO: the best bid, {bid:$}, is above the best offer, {offer:$}")
_EASES = Template("the NBBO is no longer crossed, but it is locked at {bid:$}")
_CLEARS = Template("the NBBO is no longer {was}. It is {bid:$} bid, {offer:$} offered")
_ONE_SIDED = Template("the NBBO is no longer {was}. It has no {missing}")
_ORDER_GONE = Template("once {by} is cancelled, {change}")
_BY_ITS_TRADES = Template("as a result of {by}'s trading, {change}")


def citation(event: Event, venue: Venue) -> str:
    """Empty for a line that only repeats a command."""
    return event.clause.stamp(venue)


def cited_sentence(event: Event, venue: Venue) -> str:
    stamp = citation(event, venue)
    return sentence(event, venue) + f" [{stamp}]" * bool(stamp)


def sentence(event: Event, venue: Venue) -> str:
    if isinstance(event, events.Traded):
        return as_sentence(_trade(event, venue))
    return as_sentence(_of_order(event, venue) if isinstance(event, events.OrderEvent) else _of_market(event, venue))


def where(rank: int | None, display: int | None, discretion: int | None = None, shown: int = 0, qty: int = 0) -> str:
    """An order's prices, in a phrase that can follow "is". Given its sizes, a reserve is named too."""
    if rank is None:
        return "unranked"
    if 0 < shown < qty:
        template = _IN_PART if rank == display else _IN_PART_APART
    else:
        template = _AT_ONE_PRICE if rank == display else _UNSEEN if display is None else _AT_TWO_PRICES
    text = template(rank=rank, display=display, shown=shown, reserve=qty - shown)
    return _WITH_DISCRETION(where=text, discretion=discretion) if discretion else text


def where_now(order: Order) -> str:
    return where(order.rank, order.display, order.discretion, order.shown, order.open)


def request_words(request: NewOrder) -> str:
    verb = {None: request.side, Short.SHORT: "sell short", Short.EXEMPT: "sell short exempt"}[request.short]
    instructions = f" ({format_instructions(request.instructions)})" if request.instructions else ""
    return f"{verb} {request.qty:,} at {_limit(request.price)}{instructions}"


def why_passed(event: events.Passed, venue: Venue) -> str:
    facts = {"id": event.order, "other": event.other, "against": format_price(event.against), "size": event.size}
    return told(event.clause, venue, event.side, **facts)


def why_traded(trade: events.Traded, venue: Venue) -> str:
    """Empty for a trade that needs no explaining."""
    side, other = (BUY, trade.seller) if trade.remover == trade.buyer else (SELL, trade.buyer)
    return told(trade.clause, venue, side, id=trade.remover, other=other, price=trade.price)


def why_cancelled(event: events.Cancelled, venue: Venue) -> str:
    why = told(event.clause, venue, event.side, id=event.order, against=format_price(event.against))
    return str(event.clause.fact("lead") or "") + why


def why_ended(event: events.AuctionEnded, venue: Venue) -> str:
    return told(event.clause, venue, event.side, against=format_price(event.against))


def until(time: int | None) -> str:
    return _UNTIL_RESUMED() if time is None else format_time(time)


def party(name: str) -> str:
    return _AWAY_PARTY(market=name.removeprefix(AWAY)) if name.startswith(AWAY) else name


def _why(event: events.OrderEvent, venue: Venue, side: Side = BUY) -> str:
    return told(event.clause, venue, side, id=event.order)


def _of_order(event: events.OrderEvent, venue: Venue) -> str:
    name, clause = event.order, event.clause
    match event:
        case events.Accepted():
            arrives = _ARRIVES(id=name, request=request_words(event.request))
            return sentences(arrives, _why(event, venue, event.request.side))
        case events.Rested() | events.Repriced():
            return _priced(event, venue)
        case events.Cancelled():
            return _CANCELLED(id=name, qty=event.qty, why=why_cancelled(event, venue))
        case events.Passed():
            passes = _PASSES_UNPRICED if clause.fact("unpriced") else _PASSES
            return passes(id=name, party=party(event.other), price=event.price, why=why_passed(event, venue))
        case events.Stayed():
            return _STAYS(id=name, where=where(event.rank, event.display), why=_why(event, venue, event.side))
        case events.Rejected():
            return _REJECTED(id=name, why=reason(event.objection, venue))
        case events.Refused():
            refused = _REFUSED if not name else _CANCEL_REFUSED if event.rule is Rule.CANCEL else _NOT_CHANGED
            return refused(id=name, why=reason(event.objection, venue))
        case events.Queued():
            return _QUEUED(id=name, until=until(event.until), why=_why(event, venue))
        case events.Released():
            return _RELEASED(id=name, time=event.time, why=_why(event, venue))
        case events.Refilled():
            why, *others = with_asides(clause, venue, id=name)
            return sentences(_REFILLS(id=name, why=why), _REFILLED(shown=event.shown, reserve=event.reserve), *others)
        case events.Reduced():
            reduced = _REDUCED if clause.fact("placed") is False else _REDUCED_IN_PLACE
            return reduced(id=name, qty=event.qty, why=_why(event, venue))
        case events.Amended():
            return _AMENDED(id=name, qty=event.qty, why=words(clause))
        case events.Busted():
            return _BUSTED(id=name, qty=event.qty, price=event.price)
        case events.Corrected():
            return _CORRECTED(id=name, qty=event.qty, price=event.price, new_price=event.new_price)
        case events.Replaced():
            return _REPLACED(id=name, qty=event.qty, limit=_limit(event.limit), why=_why(event, venue))
    return _of_routing(event, venue)


def _of_routing(event: events.OrderEvent, venue: Venue) -> str:
    name = event.order
    match event:
        case events.Routed():
            return _ROUTES(id=name, qty=event.qty, market=event.market, price=event.price, why=_why(event, venue))
        case events.NotRouted():
            kept, why = _NOT_ROUTED if event.price else _NOT_POSTED, _why(event, venue, event.side)
            return kept(id=name, market=event.market, price=event.price, side=event.side, why=why)
        case events.UnknownMarket():
            return _UNKNOWN_MARKET(id=name, why=words(event.clause))
        case events.Returned():
            return _FADES(
                market=event.market, side=event.clause.fact("side"), why=words(event.clause, id=name, qty=event.qty)
            )
        case events.PostedAway():
            posted, hidden = _REPOSTED if event.clause.fact("again") else _POSTED, ", hidden" * event.hidden
            return posted(
                id=name, market=event.market, qty=event.qty, price=event.price, hidden=hidden, why=_why(event, venue)
            )
    return _of_auction(event, venue)


def _of_auction(event: events.OrderEvent, venue: Venue) -> str:
    name = event.order
    match event:
        case events.Exposed():
            exposed = _EXPOSED(
                id=name, qty=event.qty, period=event.ends - event.time, price=event.price, side=event.side
            )
            return sentences(exposed, _why(event, venue, event.side))
        case events.NotExposed():
            return _NOT_EXPOSED(id=name, why=reason(event.objection, venue))
        case events.Responded():
            asked = event.request
            return _RESPONDS(id=name, to=asked.to, verb=event.side, qty=asked.qty, price=asked.price)
        case events.Waiting():
            return _WAITS(id=name, why=_why(event, venue, event.side))
        case events.AuctionEnded():
            return (_ENDS_WITH_SIZE if event.left else _ENDS)(id=name, left=event.left, why=why_ended(event, venue))
    raise TypeError(f"no sentence for {event!r}")


def _of_market(event: Event, venue: Venue) -> str:
    match event:
        case events.AwayQuoted():
            return _away(event.quote)
        case events.AwayRemoved():
            return _LEAVES(market=event.market)
        case events.SelfHelpSet():
            return told(event.clause, venue)
        case events.NbboChanged():
            return _nbbo_change(event)
        case events.BandsSet(bands=bands):
            return _BANDS(lower=bands.lower, upper=bands.upper) if bands else _NO_BANDS()
        case events.ShortRestrictionSet():
            return _RESTRICTION(state="on" if event.on else "off")
        case events.HaltSet():
            return _HALTED() if event.on else _RESUMED()
        case events.FeesChanged():
            take, rebate = event.fees.take, event.fees.rebate
            verbs = {"removing": "earns" if take < 0 else "costs", "adding": "costs" if rebate < 0 else "earns"}
            return _FEES(take=format_price(abs(take), 4), rebate=format_price(abs(rebate), 4), **verbs)
        case events.SumChanged():
            return _sum(event.settings)
    raise TypeError(f"no sentence for {event!r}")


def _nbbo_change(event: events.NbboChanged) -> str:
    """An order is blamed for a lock or cross only if it stands there. One that has gone can only have eased it."""
    did = event.clause.fact("did") if event.by else None
    by = party(event.by) if did == "quotes" else "this change"
    facts = {"by": by, "bid": event.bid, "offer": event.offer, "was": event.clause.fact("was")}
    if event.condition == "crossed":
        return _CROSSES(**facts)
    if event.condition == "locked" and not event.clause.fact("eased"):
        return _LOCKS(**facts)
    if event.condition == "locked":
        change = _EASES(**facts)
    elif event.bid and event.offer:
        change = _CLEARS(**facts)
    else:
        change = _ONE_SIDED(**facts, missing="offer" if event.bid else "bid" if event.offer else "bid or offer")
    if did in ("filled", "cancelled"):
        return (_BY_ITS_TRADES if did == "filled" else _ORDER_GONE)(by=event.by, change=change)
    return change


def _priced(event: events.Rested | events.Repriced, venue: Venue) -> str:
    clause, facts = event.clause, {"id": event.order, "against": format_price(event.against)}
    why, *others = with_asides(clause, venue, event.side, **facts)
    sizes = (event.shown, event.qty) if isinstance(event, events.Rested) else (0, 0)
    prices = where(event.rank, event.display, event.discretion, *sizes)
    first, name = _BECAUSE(id=event.order, why=why) if why else "", event.order
    if event.rank is None:
        now = _UNRANKED(id=name)
    elif isinstance(event, events.Rested):
        first, now = (first, _PLACED(id=name, where=prices)) if why else (_RESTS(id=event.order, where=prices), "")
    elif clause.fact("matched"):
        # The order is not yet displayed at its new prices, and may never be.
        moved = event.rank != event.was_rank and not clause.fact("price")
        others[-1:-1] = (
            _NEW_PRICE(id=name, rank=event.rank) if moved else "",
            _GOES_AS_FAR(id=name, reach=event.discretion) if event.discretion else "",
        )
        now = ""
    elif event.priority_kept:
        stays = (event.rank, event.display) == (event.was_rank, event.was_display)
        now = (_SAME_PRICE if stays else _MOVED_IN_PLACE)(id=name, where=prices)
    else:
        now = _MOVED(id=name, where=prices)
    return sentences(first, *others, now)


def _trade(trade: events.Traded, venue: Venue) -> str:
    if trade.remover == events.NOBODY:
        return _STAGED_FILL(id=events.orders_in(trade)[0], qty=trade.qty, price=trade.price)
    deal, other = (_BUYS, trade.seller) if trade.remover == trade.buyer else (_SELLS, trade.buyer)
    return sentences(
        deal(id=trade.remover, qty=trade.qty, party=party(other), price=trade.price), why_traded(trade, venue)
    )


def _away(market: SetAway) -> str:
    def shows(quote: Quote | None, side: Side) -> str:
        return _QUOTE(side=side, size=quote.size, price=quote.price) if quote else _NO_QUOTE(side=side)

    kind = "Dark venue" if market.dark else "Away market"
    quotes = _QUOTES(kind=kind, market=market.market, bid=shows(market.bid, BUY), offer=shows(market.offer, SELL))
    return sentences(quotes, _WILL_FADE() if market.fades else "")


def _sum(settings: SumSettings) -> str:
    if not settings.enabled:
        return _SUM_OFF()
    size = "any size" if settings.max_size is None else f"up to {settings.max_size:,} contracts"
    kinds, whose = listed(settings.types).replace("ioc", "IOC") or "no", listed(settings.capacities) or "none"
    return _SUM(kinds=kinds, size=size, period=settings.period, whose=whose)


def _limit(price: int | None) -> str:
    return "the market" if price is None else format_price(price)
