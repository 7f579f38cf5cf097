"""Commands that change the conditions of trading: away quotes, bands, the restriction, fees and SUM's settings."""

from engine import commands, events
from engine.limits import MAX_AWAY_MARKETS, MAX_QUANTITY
from engine.objections import Objection, Reason
from engine.prices import MAX_PRICE
from engine.rulebook import Rule
from engine.rules.cancel_replace import refuse
from engine.state import State


def set_away(x: State, quote: commands.SetAway) -> None:
    if (objection := _check_away(x, quote)) is not None:
        refuse(x, "", objection)
        return
    x.away.set(quote)
    x.events.append(events.AwayQuoted(x.time, Rule.AWAY_QUOTE, quote))


def remove_away(x: State, command: commands.RemoveAway) -> None:
    if command.market not in x.away.markets:
        refuse(x, "", Objection(Rule.AWAY_QUOTE, Reason.UNKNOWN_MARKET, name=command.market))
        return
    x.away.remove(command.market)
    x.events.append(events.AwayRemoved(x.time, Rule.AWAY_QUOTE, command.market))


def set_bands(x: State, command: commands.SetBands) -> None:
    if _has_price_tests(x, "bands"):
        x.bands = command.bands
        x.events.append(events.BandsSet(x.time, Rule.BANDS, command.bands))


def set_short_restriction(x: State, command: commands.SetShortRestriction) -> None:
    if _has_price_tests(x, "short-restriction"):
        x.short_restriction = command.on
        x.events.append(events.ShortRestrictionSet(x.time, Rule.SHORT_SALE, command.on))


def change_fees(x: State, command: commands.ChangeFees) -> None:
    x.fees = command.fees
    x.events.append(events.FeesChanged(x.time, Rule.FEES, command.fees))


def change_sum(x: State, command: commands.ChangeSum) -> None:
    if not x.venue.auction:
        refuse(x, "", Objection(Rule.NOT_ON_VENUE, Reason.NO_AUCTION))
        return
    x.sum = command.settings
    x.events.append(events.SumChanged(x.time, Rule.SUM_SETTINGS, command.settings))


def _has_price_tests(x: State, word: str) -> bool:
    if not x.venue.price_tests:
        refuse(x, "", Objection(Rule.NOT_ON_VENUE, Reason.NO_PRICE_TESTS, name=word))
    return x.venue.price_tests


def _check_away(x: State, market: commands.SetAway) -> Objection | None:
    if market.market not in x.away.markets and len(x.away.markets) >= MAX_AWAY_MARKETS:
        return Objection(Rule.AWAY_QUOTE, Reason.TOO_MANY_MARKETS, amount=MAX_AWAY_MARKETS)
    for quote in market.bid, market.offer:
        if quote is not None and not 0 < quote.size <= MAX_QUANTITY:
            return Objection(Rule.AWAY_QUOTE, Reason.QUANTITY, amount=quote.size)
        if quote is not None and not 0 < quote.price <= MAX_PRICE:
            return Objection(Rule.AWAY_QUOTE, Reason.PRICE, amount=quote.price)
    return None
