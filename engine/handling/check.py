"""Which orders a venue accepts."""

from engine.book import State, Terms
from engine.rules import halt, hours, order_entry, price_improving, short_sale
from engine.rules.hooks import Hooks
from engine.rules.instruction import GROUPS, InstructionRule
from engine.rules.table import EXCLUSIONS, INSTRUCTIONS, resolve
from engine.vocabulary import (
    FORMER_VENUES,
    MAX_PRICE,
    MAX_QUANTITY,
    VENUES,
    Instruction,
    NewOrder,
    Objection,
    Side,
    Venue,
    Word,
)


def check(state: State, request: NewOrder) -> Terms | Objection:
    """The order's terms, or why it would be rejected."""
    terms = state.terms_cache.get(request.instructions) or terms_of(state, request.instructions)
    if type(terms) is Objection:
        return terms
    if request.id in state.orders or ((state.ancestors or state.quotes) and state.id_used(request.id)):
        return order_entry.ID_USED
    if request.short is not None and (problem := short_sale.check_marking(state, request.side, request.short)):
        return problem
    qty, price = request.qty, request.price
    if terms.plain and price and 0 < price <= MAX_PRICE and 0 < qty <= MAX_QUANTITY:
        # Most orders plainly pass, and are spared the search for an objection.
        in_hours = terms.opens <= state.time < terms.closes
        if in_hours and not (price % state.increments.coarse or state.halted):
            return terms
    return check_order(state, request.side, qty, price, terms) or terms


def terms_of(state: State, instructions: tuple[Instruction, ...]) -> Terms | Objection:
    """Check a set of instructions and remember the answer, which depends only on the venue."""
    venue = state.venue
    terms = _unavailable(instructions, venue) or _conflict(instructions, venue) or resolve(instructions, venue)
    if isinstance(terms, Terms):
        terms = next(filter(None, (rule.check(terms, venue) for rule in _rules_of(terms))), terms)
    state.terms_cache[instructions] = terms
    return terms


def check_order(state: State, side: Side, qty: int, price: int | None, terms: Terms) -> Objection | None:
    """Check what a replace can change, and what depends on the moment."""
    if not 0 < qty <= MAX_QUANTITY:
        return order_entry.BAD_QUANTITY.about(amount=qty)
    if price is None:
        needing = (found.about(rule.word) for rule in _rules_of(terms) if (found := rule.at_market(terms)))
        if problem := next(needing, None) or hours.check_market_order(state):
            return problem
    elif not 0 < price <= MAX_PRICE:
        return order_entry.BAD_PRICE.about(amount=price)
    elif (
        price % state.increments.coarse  # A multiple of the coarse increment is good at any price.
        and not state.increments.allows(price)
        and (problem := price_improving.between_increments(state, price))
    ):
        return problem
    if state.time >= terms.closes or terms.opens >= terms.closes:
        return hours.too_late(terms)
    if state.halted and (problem := halt.check_order(price, terms)):
        return problem
    if terms.plain or not isinstance(terms.hooks, Hooks) or terms.hooks.check_entry is None:
        return None
    return terms.hooks.check_entry(state, side, price, terms)


def _rules_of(terms: Terms) -> list[InstructionRule]:
    return [rule for word, rule in INSTRUCTIONS.items() if word in terms.words]


def _unavailable(instructions: tuple[Instruction, ...], venue: Venue) -> Objection | None:
    for word, value in instructions:
        if word not in venue.words:
            return _not_here(word, instructions, venue)
        takes = INSTRUCTIONS[word].takes
        if not (takes.allows(value) if takes else value is None):
            return order_entry.BAD_VALUE.about(word)
        if takes and (problem := takes.offered(venue, str(value))):
            return problem
    return None


def _not_here(word: Word, instructions: tuple[Instruction, ...], venue: Venue) -> Objection:
    if (amended := INSTRUCTIONS[word].amended(venue)) is None:
        return order_entry.not_simulated("not_here", f"'{word}'", lambda other: word in other.words).about(word)
    version = (VENUES if venue.before else FORMER_VENUES)[venue.name]
    conflict = _conflict(instructions, version)
    return (
        order_entry.rejected_on_both_sides(amended.about(word), conflict, version) if conflict else amended.about(word)
    )


def _conflict(instructions: tuple[Instruction, ...], venue: Venue) -> Objection | None:
    """The objection to the first two instructions that cannot be combined."""
    rules = [INSTRUCTIONS[instruction.word] for instruction in dict.fromkeys(instructions)]
    words = [rule.word for rule in rules]
    rivals = ([rule.word for rule in rules if rule.group is group] for group in GROUPS if group.exclusive)
    for found in (*rivals, *([word] * words.count(word) for word in words)):
        if len(found) > 1:
            return (order_entry.TWICE if found[0] is found[1] else order_entry.CONFLICT).about(*found[:2])
    for ones, others, objection, applies in EXCLUSIONS:
        one, other = (next((word for word in words if word in group), None) for group in (ones, others))
        if one and other and applies(venue):
            return objection.about(one, other)
    routed = next((rule.word for rule in rules if rule.needs_routing), None)
    return next((rule.unroutable.about(rule.word, routed) for rule in rules if rule.unroutable and routed), None)
