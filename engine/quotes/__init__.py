"""Multi-exchange TAQ quotes, read from CSV text as the away markets' commands."""

from engine.quotes.errors import ChoiceNeeded, QuoteError
from engine.quotes.reader import MAX_ROWS, load, read
from engine.quotes.tape import QuoteRow, QuoteTape

__all__ = ["MAX_ROWS", "ChoiceNeeded", "QuoteError", "QuoteRow", "QuoteTape", "load", "read"]
