"""The order ticket: the size, type and instructions that a click on the ladder sends."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from engine.explain.wording import reason
from engine.language.tokens import parse_quantity
from engine.rulebook import ROUTABILITY
from engine.ticket.draft import Draft
from engine.ticket.questions import TYPE
from engine.vocabulary.commands import Command, NewOrder
from engine.vocabulary.prices import DOLLAR
from engine.vocabulary.side import BUY, SELL, Side
from ui.commands import SUBMENUS
from ui.left.ticket_rows import QuestionRow
from ui.state.context import Context
from ui.widgets.controls import (
    Button,
    Field,
    button,
    column,
    label,
    row,
    section,
    set_look,
    stretching,
    unpushy,
    with_menu,
)
from ui.widgets.flow import Flow

ALWAYS_ASKED = TYPE, ROUTABILITY.name
_OPTION_SIZES, _SHARE_SIZES = (1, 5, 10, 20, 50), (50, 100, 200, 500, 1000)
_SIZES_IN_SIGHT = 1, 2, 3
_READING_LINES = 4


class Ticket(QWidget):
    """The order ticket.

    It asks for size, type and routing. Anything else is set under More, and shows here as a chip.
    """

    edited = Signal()

    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._market = context, context.market
        self.sizes: tuple[int, ...] = ()
        self.draft = Draft(self._market.exchange.venue)
        self.quantity = Field("Size", "How many contracts or shares the next order is for.")
        self._presets: dict[Button, int] = {}
        self._rows = [QuestionRow(self.draft, self.draft.questions[name], ROUTABILITY.name) for name in ALWAYS_ASKED]
        self._chips, self._chipped = Flow(), dict[str, str]()
        self.more = more_button(context)
        self.reading = unpushy(label(look="quiet", wrap=True))
        self.reading.setAccessibleName("The order in words")
        self.reading.setAlignment(Qt.AlignmentFlag.AlignTop)
        cancel = button("Cancel all", "Cancel all your orders, or one side of the book.", lambda: None, "plain")
        self._cancel = with_menu(cancel, lambda menu: context.commands.fill(menu, SUBMENUS["&Cancel_all"]))
        self._usual = [self.preset(number) for number in _SIZES_IN_SIGHT]
        sizes = stretching(row(self.quantity, *self._usual, gap=4), self.quantity)
        self.setLayout(column(row(section("Ticket"), None, cancel), sizes, *self._rows, self._chips, self.reading))
        self._chips.set_widgets([self.more])
        self.draft.changed.connect(self._edited)
        self.quantity.textChanged.connect(self._edited)
        self._market.opened.connect(lambda: self.draft.load(()))
        self._market.restarted.connect(lambda cause: self._fit_venue())
        context.lesson.task_set.connect(self._set_to)
        context.refresher.add(self, self._read_back)
        self._fit_venue()

    def order(self, side: Side, price: int | None) -> NewOrder:
        """The order that a click at this price would send. Raises ValueError if a field cannot be read."""
        draft, order_id = self.draft, self._market.next_id("B" if side is BUY else "S")
        limit, short = None if draft.at_market else price, draft.short if side is SELL else None
        return NewOrder(order_id, side, self.quantity.read(parse_quantity), limit, draft.instructions(), short)

    def pick_size(self, number: int) -> None:
        self.quantity.setText(str(self.sizes[number]))

    def preset(self, number: int) -> Button:
        """A button for one of the venue's five usual sizes."""
        made = button("", f"Use this size (key {number + 1} on the ladder).", partial(self.pick_size, number), "tight")
        made.setMinimumWidth(made.fontMetrics().horizontalAdvance("00000"))
        self._presets[made] = number
        self._name_presets()
        return made

    def make_room(self, roomy: bool, *, alone: bool) -> None:
        """At the desk, room is kept for a long reading so that nothing below it moves. A lesson has none to spare.

        Unless it is `alone` in a lesson's column, it does without its usual sizes.
        """
        self.reading.setMinimumHeight(_READING_LINES * (self.fontMetrics().lineSpacing() + 1) * roomy)
        self._cancel.setVisible(roomy)
        for each in self._usual:
            each.setVisible(alone)

    def borrow(self, order: NewOrder) -> Callable[[], None]:
        """Set it to an order. Gives the function that puts it back as it was."""
        size, restore_draft = self.quantity.text(), self.draft.saved()
        self._set_to(order)

        def restore() -> None:
            self.quantity.setText(size)
            restore_draft()

        return restore

    def _set_to(self, model: Command) -> None:
        """Set the ticket to an order, but for its side and limit, which are the user's to click."""
        if isinstance(model, NewOrder):
            self.quantity.setText(str(model.qty))
            self.draft.load(model.instructions, model.short, model.price is None)

    def _edited(self) -> None:
        draft = self.draft
        for each in self._rows:
            each.refresh()
        named = [name for name in draft.questions if draft.is_set(name) and name not in ALWAYS_ASKED]
        if (chips := dict(zip(named, draft.phrases(ALWAYS_ASKED), strict=True))) != self._chipped:
            self._chipped = chips
            self._chips.set_widgets([*(self._chip(*each) for each in chips.items()), self.more])
        self._read_back()
        self.edited.emit()

    def _chip(self, name: str, text: str) -> Button:
        take_off = partial(self.draft.choose, name, self.draft.questions[name].answers[0])
        chip = button(text, f"{name}. Click to take it off.", take_off, "chip")
        chip.setAccessibleName(f"Remove {text}")
        chip.set_icon("close", after=True)
        return chip

    def _read_back(self) -> None:
        try:
            problem, restriction = self._objection(), self._market.exchange.short_restriction
            reading = problem or self.draft.reading(self.quantity.read(parse_quantity), restriction=restriction)
        except ValueError as error:
            problem = reading = str(error)
        self.reading.setText(f"{reading} {self.draft.dropped}".strip())
        set_look(self.reading, "problem" if problem else "quiet")

    def _objection(self) -> str:
        """Why the exchange would reject this order now, whatever its side and price."""
        exchange = self._market.exchange
        buying, selling = (exchange.objection(self.order(side, 10 * DOLLAR)) for side in (BUY, SELL))
        return f"Not allowed: {reason(buying, exchange.venue)}." if buying and selling else ""

    def _fit_venue(self) -> None:
        venue = self._market.exchange.venue
        self.draft.move_to(venue)
        if (sizes := _OPTION_SIZES if venue.options else _SHARE_SIZES) != self.sizes:
            self.sizes = sizes
            self.quantity.setText("10" if venue.options else "100")
            self._name_presets()

    def _name_presets(self) -> None:
        for preset, number in self._presets.items() if self.sizes else ():
            preset.setText(str(self.sizes[number]))
            preset.setAccessibleName(f"Size {self.sizes[number]}")


def more_button(context: Context) -> Button:
    tip = "Every other instruction, and a price that you type (Shift+F4)."
    more = button("More…", tip, partial(context.commands.run, "More"), "plain")
    more.setAccessibleName("More instructions")
    return more
