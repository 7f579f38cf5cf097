"""The exchange engine. The names exported here, and the event classes in `engine.events`, are its public surface."""

from engine.commands import (
    At,
    Bands,
    Cancel,
    ChangeFees,
    ChangeSum,
    Command,
    NewOrder,
    Quote,
    RemoveAway,
    Replace,
    Respond,
    SetAway,
    SetBands,
    SetShortRestriction,
    Wait,
)
from engine.exchange import Exchange
from engine.instructions import Instruction, Word
from engine.order import Status
from engine.prices import format_price, parse_price
from engine.rulebook import Rule
from engine.settings import Fees, SumSettings
from engine.side import Short, Side
from engine.venues import Setup

__all__ = [
    "At",
    "Bands",
    "Cancel",
    "ChangeFees",
    "ChangeSum",
    "Command",
    "Exchange",
    "Fees",
    "Instruction",
    "NewOrder",
    "Quote",
    "RemoveAway",
    "Replace",
    "Respond",
    "Rule",
    "SetAway",
    "SetBands",
    "SetShortRestriction",
    "Setup",
    "Short",
    "Side",
    "Status",
    "SumSettings",
    "Wait",
    "Word",
    "format_price",
    "parse_price",
]
