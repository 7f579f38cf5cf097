"""The basic types that everything else uses: prices, sides, time, instructions, commands and venues."""

from engine.vocabulary.away_names import answers_to
from engine.vocabulary.citations import (
    BANDS_PLAN,
    BROKER_GUIDE,
    MDO_PAGE,
    NDS_PAGE,
    ORDER_ENTRY,
    PITCH,
    POST_ONLY_NOTICES,
    RELEASE_96973,
    SHORT_SALE_FAQS,
    SHORT_SALE_ORDER,
    SLIDING_REPORT,
    Source,
    filed,
    house,
    published,
)
from engine.vocabulary.clauses import Clause, Objection, RuleDefinition, locks_or_crosses
from engine.vocabulary.clock import MIDNIGHT
from engine.vocabulary.commands import Bands, Cancel, MakerQuote, NewOrder, Replace, Respond, SetAway
from engine.vocabulary.instructions import CAPACITIES, Instruction, Word
from engine.vocabulary.limits import MAX_AWAY_MARKETS, MAX_DOLLARS, MAX_QUANTITY
from engine.vocabulary.prices import CENT, DOLLAR, MAX_PRICE, format_price
from engine.vocabulary.registry import Rule
from engine.vocabulary.side import BUY, SELL, Short, Side
from engine.vocabulary.templates import SIDE_WORDS, Template, listed
from engine.vocabulary.venues import CLOSE, FORMER_VENUES, OPEN, VENUES, Venue, venues_that
