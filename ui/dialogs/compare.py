"""The present scenario before and after the amendment: two ladders, stepped together."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QPushButton, QSlider, QWidget

from engine.events import orders_in
from engine.reports.compare import SideBySide
from engine.views.heading import heading
from engine.vocabulary.venues import venue_title
from ui.ladder.view import LadderView
from ui.state.context import Context
from ui.story_list import EventLines
from ui.widgets.controls import button, column, described, icon_button, label, row, set_look, unpushy


class CompareWindow(QDialog):
    """Two ladders that show the work before and after the amendment. It opens at the first step that differs."""

    def __init__(self, parent: QWidget, context: Context, compared: SideBySide) -> None:
        super().__init__(parent)
        self.setWindowTitle("Before and after")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._timelines, self._steps, self.first = compared.timelines, compared.steps, compared.first
        self._verdict, self._viewer = compared.verdict, context.preferences.viewer
        self.ladders = [LadderView(timeline, context.preferences) for timeline in self._timelines]
        self.lists = [EventLines(context, f"What happened {when}", "Nothing happens.") for when in ("before", "after")]
        self.verdict, self.command = unpushy(label(wrap=True)), unpushy(label(look="heading"))
        self.slider = described(QSlider(Qt.Orientation.Horizontal), "Step", "Step both ladders together.")
        self.slider.setRange(0, len(self._steps))
        back = button("Back", "The step before (Page Up).", lambda: self._step(-1))
        onward = button("Next", "The next step (Page Down).", lambda: self._step(1))
        to_first = button("First difference", "Go to the first step that differs.", self._to_first_difference)
        to_first.setEnabled(self.first is not None)
        halves = row()
        for timeline, ladder, listed in zip(self._timelines, self.ladders, self.lists, strict=True):
            half = column(label(venue_title(timeline.exchange.venue), "heading"), ladder, listed)
            half.setStretch(1, 5)
            half.setStretch(2, 2)
            halves.addLayout(half, 1)
        self.fit = self._fit_button()
        zoom = self.ladders[0].zoom_by
        smaller = icon_button("minus", "Zoom out", "Show more rows (Ctrl+-).", partial(zoom, -1))
        larger = icon_button("add", "Zoom in", "Make the rows taller (Ctrl++).", partial(zoom, 1))
        close = button("Close", "Close the comparison.", self.close)
        controls = row(back, onward, self.slider, to_first, smaller, larger, self.fit, close)
        layout = column(self.verdict, self.command, halves, controls, margin=8)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        for key, step in (Qt.Key.Key_PageUp, -1), (Qt.Key.Key_PageDown, 1):
            QShortcut(QKeySequence(key), self).activated.connect(lambda step=step: self._step(step))
        self.ladders[0].pair_with(self.ladders[1])
        self.ladders[0].set_fit(True)
        self.resize(parent.size() * 0.96)
        self.setWindowState(parent.windowState() & Qt.WindowState.WindowFullScreen)
        self.slider.valueChanged.connect(self._show)
        self._to_first_difference()
        self._show()

    def _fit_button(self) -> QPushButton:
        """The two ladders share their rows, so fitting or zooming one does so to both."""
        ladder = self.ladders[0]
        tip = "Fill the ladders with the rows that matter (Ctrl+0)."
        fit = button("Fit", tip, lambda: ladder.set_fit(not ladder.framing.fitting))
        fit.setCheckable(True)
        for keys, act in (
            ("Ctrl+-", lambda: ladder.zoom_by(-1)),
            ("Ctrl++; Ctrl+=", lambda: ladder.zoom_by(1)),
            ("Ctrl+9", lambda: ladder.set_zoom(1.0)),
            ("Ctrl+0", fit.click),
        ):
            shortcut = QShortcut(self)
            shortcut.setKeys(QKeySequence.listFromString(keys))
            shortcut.activated.connect(act)
        for each in self.ladders:
            each.framed.connect(lambda: fit.setChecked(ladder.framing.fitting))
        return fit

    def _to_first_difference(self) -> None:
        self.slider.setValue(self.first or len(self._steps))

    def _step(self, by: int) -> None:
        self.slider.setValue(self.slider.value() + by)

    def _show(self) -> None:
        number = self.slider.value()
        step = self._steps[number - 1] if number else None
        position = step.index + 1 if step else 0
        differs = step is not None and step.differs
        named = (
            {name for event in (*step.before, *step.after) for name in orders_in(event)} if step and differs else set()
        )
        for timeline, ladder, listed in zip(self._timelines, self.ladders, self.lists, strict=True):
            timeline.seek(position)
            ladder.scene.highlighted = named
            listed.show_events(timeline, range(timeline.record.ends[max(position - 1, 0)], timeline.event_count))
        self.ladders[0].show_action(max(position - 1, 0), position)
        story = self.ladders[1].scene.events or self.ladders[0].scene.events
        did = heading(self._timelines[bool(self.ladders[1].scene.events)], story, self._viewer) if story else ""
        self.command.setText(f"Step {number} of {len(self._steps)}{': ' * bool(did)}{did}" if step else "The start")
        self.verdict.setText(self._verdict(number))
        set_look(self.verdict, "locked" if differs else "muted")
