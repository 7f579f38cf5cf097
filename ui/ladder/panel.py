"""The centre of the window: the ladder, its legend and the caption."""

from time import perf_counter

from PySide6.QtCore import QTimer
from PySide6.QtGui import QHideEvent, QPainter, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QWidget

from engine.live.gestures import OrderMaker
from ui.commands import command
from ui.ladder.caption import Caption
from ui.ladder.hint import Hint
from ui.ladder.keyboard import Keyboard
from ui.ladder.legend import Legend
from ui.ladder.trading import TradingLadder
from ui.state.context import Context
from ui.widgets.controls import button, column, row

# A preview copies the book, so a large one is previewed less often: for at most this share of the time.
_PREVIEW_SHARE = 0.05
_CAPTION_EMS = 50
"""The caption's type is sized so that this many ems fill the width."""


class LadderPanel(QWidget):
    """The ladder with its legend and caption.

    In a lesson and when presenting, it fits the ladder's rows and enlarges its type by itself.
    """

    def __init__(self, context: Context, make_order: OrderMaker) -> None:
        super().__init__()
        self._context = context
        self.ladder = ladder = TradingLadder(context, make_order)
        self.caption, self.legend, self._keyboard = Caption(context, ladder), Legend(ladder), Keyboard(ladder, context)
        self.hint = Hint(self, ladder, self.legend)
        self.fit = button("Fit", "Fill the ladder with the rows that matter (Ctrl+0).", self._toggle_fit, "subtle")
        self.fit.setCheckable(True)
        self._for_a_room, self._fitted_before = (False, False), False
        self._next_preview, self._sizes = 0.0, (0, 0, "")
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._preview)
        line = row(self.legend, self.fit)
        line.setStretch(0, 1)
        line.setContentsMargins(0, 0, 6, 0)
        layout = column(ladder, line, self.caption, gap=0)
        layout.setStretch(0, 1)
        self.setLayout(layout)
        ladder.aimed.connect(self.preview_soon)
        ladder.framed.connect(lambda: self.fit.setChecked(ladder.framing.fitting))
        context.playback.changed.connect(self._played)
        context.preferences.changed.connect(self._follow_mode)
        context.lesson.stepped.connect(self._follow_mode)
        context.refresher.add(ladder, ladder.refresh, pause=0)
        context.refresher.add(self, self._refresh_words)
        context.commands.add_from(self)
        self._follow_mode()

    def preview_soon(self) -> None:
        if not self._timer.isActive():
            self._timer.start(max(0, round((self._next_preview - perf_counter()) * 1000)))

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), self._context.preferences.theme.base)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._scale()
        self.preview_soon()

    def showEvent(self, event: QShowEvent) -> None:
        self._context.playback.watched = True

    def hideEvent(self, event: QHideEvent) -> None:
        self._context.playback.watched = False

    @command("zoom-in", "Zoom &in", "Make the ladder's rows taller.", "Ctrl++; Ctrl+=", repeats=True)
    def _zoom_in(self) -> None:
        self.ladder.zoom_by(1)

    @command("zoom-out", "Zoom &out", "Show more of the ladder's rows.", "Ctrl+-", repeats=True)
    def _zoom_out(self) -> None:
        self.ladder.zoom_by(-1)

    @command("zoom-reset", "&Usual rows", "Go back to rows of the usual height.", "Ctrl+9")
    def _zoom_reset(self) -> None:
        self.ladder.set_zoom(1.0)

    @command("fit", "&Fit", "Keep the ladder filled with the rows that matter, or stop.", "Ctrl+0")
    def _toggle_fit(self) -> None:
        self.ladder.set_fit(not self.ladder.framing.fitting)

    @command("match", "Ma&tch", "Respond to the SUM auction at the NBBO. On the ladder, press M.")
    def _match(self) -> None:
        self.ladder.responses.press("Match")

    @command("improve", "Im&prove", "Respond one increment better than the NBBO. On the ladder, press I.")
    def _improve(self) -> None:
        self.ladder.responses.press("Improve")

    def _played(self) -> None:
        if self._context.playback.flowing:
            # In a fast market the ladder is painted first, and its caption a moment later.
            QTimer.singleShot(0, self, self.caption.refresh)
        else:
            self.caption.refresh()
            self.legend.refresh()

    def _refresh_words(self) -> None:
        self.caption.refresh()
        self.legend.refresh()
        self.preview_soon()

    def _preview(self) -> None:
        ladder, start = self.ladder, perf_counter()
        if ladder.aim is not None:
            ladder.work_out_preview()
        self._next_preview = start + (perf_counter() - start) / _PREVIEW_SHARE
        if ladder.preview is not None:
            text = ladder.preview.text
        elif ladder.over is not None:
            text = f"Click {ladder.over.name} to see why it is here. Drag to re-price, right-click to cancel."
        else:
            text = ladder.responses.hint()
        self.hint.say(text, self._sizes[1] + 1)

    def _follow_mode(self) -> None:
        """Lessons and presenter mode begin fitted, and leave the ladder as they found it."""
        for_a_room = self._context.preferences.presenting, bool(self._context.lesson.steps)
        if for_a_room != self._for_a_room:
            self._fitted_before = self._fitted_before if any(self._for_a_room) else self.ladder.framing.fitting
            self._for_a_room = for_a_room
            self.ladder.set_fit(any(for_a_room) or self._fitted_before)
        self._scale()
        self.preview_soon()
        self.update()

    def _scale(self) -> None:
        usual, (presenting, lesson), theme = self.ladder.fonts.size, self._for_a_room, self._context.preferences.theme
        large = round(
            max(usual * 1.25, min(self.width() / _CAPTION_EMS, usual * (4 if presenting else 2.2 if lesson else 1.4)))
        )
        small = round(max(usual * 0.87, large * 0.56))
        if (large, small, theme.name) != self._sizes:
            self._sizes = large, small, theme.name
            self.caption.set_size(large)
            self.legend.set_size(small)
            self.fit.setStyleSheet(
                f"QPushButton {{ font-size: {small}px; padding: 2px 7px; }}"
                f"QPushButton:checked {{ background: {theme.raised.name()}; color: {theme.text.name()}; }}"
            )
