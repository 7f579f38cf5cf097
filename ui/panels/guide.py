"""The lesson's narration, or the welcome when there is no lesson."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton, QWidget

from engine.journal.lesson import Pause
from engine.language.statements import Voice
from ui.controls import button, column, holder, label, row, scrolling, set_look, unpushy
from ui.model.context import Context

_WELCOME = (
    "1. Click left of the price 1.05. Your bid is exposed in a SUM auction: press Match to answer it.\n\n"
    "2. Choose Before SUM above and Book only on the ticket, "
    "then click there again: it ranks at 1.05 but shows 1.04.\n\n"
    "3. Press Lock order, or drag A's offer up, and watch it react."
)
_PRESENTER_ZOOM = 1.6


class Guide(QWidget):
    def __init__(self, context: Context) -> None:
        super().__init__()
        self._context, self._tutor = context, context.tutor
        self._points = self.font().pointSizeF()
        self._shown: tuple[Pause | None, bool] = (None, False)
        self.title, self.progress = unpushy(label(look="heading", wrap=True)), label(look="quiet")
        self.text, self.verdict = unpushy(label(wrap=True)), unpushy(label(wrap=True))
        self.text.setAccessibleName("Narration")
        self.choices: list[QPushButton] = []
        self._choices = column()
        self.back = button("Back", "The step before (Page Up).", lambda: self._tutor.go_to(self._tutor.step - 1))
        self.next = button("Next", "The next step (Page Down).", self.go_on, "link")
        self.aside = button("Experiment", "Leave the lesson here and try anything. You can come back.", self._aside)
        self.course = button("Lessons…", "Choose a lesson.", lambda: context.fired.emit("lessons"), "link")
        self._buttons = holder(row(self.back, self.aside, None, self.progress, self.next))
        self._body = holder(column(self.title, self.text, self._choices, self.verdict, None))
        self.page = scrolling(self._body)
        self.page.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setLayout(column(self._buttons, self.page, self.course, margin=6))
        self._first_market = True
        context.desk.opened.connect(lambda: setattr(self, "_first_market", False))
        self._tutor.stepped.connect(self.refresh)
        context.refresher.add(self, self.refresh)

    def go_on(self) -> None:
        tutor = self._tutor
        if not tutor.leading:
            tutor.go_to(tutor.step)
        elif tutor.step + 1 < len(tutor.pauses):
            tutor.go_to(tutor.step + 1)
        else:
            self._context.fired.emit("next-lesson")

    def refresh(self) -> None:
        tutor, pause, presenting = self._tutor, self._tutor.pause, self._context.preferences.presenting
        if (pause, presenting) != self._shown:
            self._shown = pause, presenting
            self._set_choices(pause)
            self._size_text(presenting)
        self._buttons.setVisible(pause is not None)
        self.course.setVisible(pause is None)
        if pause is None:
            self.title.setText("Three things to try" if self._first_market else "No lesson is open")
            self.text.setText(_WELCOME if self._first_market else "A lesson's narration appears here.")
            self.verdict.hide()
            return
        self.title.setText(self._context.desk.timeline.header.title or "Lesson")
        self.text.setText({Voice.ASK: "Predict: ", Voice.TRY: "Your turn: "}.get(pause.voice, "") + pause.text)
        self.progress.setText(f"{tutor.step + 1} of {len(tutor.pauses)}")
        self.back.setEnabled(tutor.step > 0)
        self.aside.setText("Try again" if tutor.attempted and tutor.leading else "Experiment")
        self.aside.setVisible(tutor.leading)
        verdict, look, onward = self._state(pause)
        self.verdict.setText(verdict)
        self.verdict.setVisible(bool(verdict))
        set_look(self.verdict, look)
        self.next.setText(onward)
        set_look(self.next, "" if onward == "Show me" else "link")
        self._mark_choices(pause)

    def _state(self, pause: Pause) -> tuple[str, str, str]:
        """What to say of the trainee's progress, how it looks, and the words on the forward button."""
        tutor = self._tutor
        onward = "Next" if tutor.step + 1 < len(tutor.pauses) else "Next lesson"
        if not tutor.leading:
            return "You have left the lesson to experiment. It will wait for you here.", "quiet", "Back to the lesson"
        if tutor.solved:
            return "✓ That did it.", "good", onward
        if tutor.miss is not None:
            return (
                f"✗ Not yet. Try again starts over.\nWanted: {tutor.miss.expected}\nFound: {tutor.miss.actual}",
                "problem",
                "Show me",
            )
        if tutor.answer is not None:
            right = pause.choices[tutor.answer].voice is Voice.RIGHT
            return (
                ("✓ Right. Now watch it.", "good", onward)
                if right
                else ("✗ Not quite. Next shows why.", "problem", onward)
            )
        return "", "", "Show me" if pause.voice is Voice.TRY or pause.choices else onward

    def _aside(self) -> None:
        if self._tutor.attempted:
            self._tutor.go_to(self._tutor.step)
        else:
            self._tutor.experiment()

    def _set_choices(self, pause: Pause | None) -> None:
        for old in self.choices:
            old.hide()
            old.deleteLater()
        self.choices = []
        for number, choice in enumerate(pause.choices if pause else ()):
            answer = _Answer(choice.text)
            answer.clicked.connect(partial(self._tutor.choose, number))
            self.choices.append(answer)
            self._choices.addWidget(answer)

    def _mark_choices(self, pause: Pause) -> None:
        answer = self._tutor.answer
        for number, (widget, choice) in enumerate(zip(self.choices, pause.choices, strict=True)):
            right = choice.voice is Voice.RIGHT
            sign, look = ("✓", "good") if right else ("✗", "problem") if number == answer else ("○", "quiet")
            words = widget.findChild(type(self.text))
            assert words is not None
            words.setText(f"{'○' if answer is None else sign}  {choice.text}")
            set_look(words, "" if answer is None else look)

    def _size_text(self, presenting: bool) -> None:
        size = self._points * (_PRESENTER_ZOOM if presenting else 1.08)
        self._body.setStyleSheet(f"QLabel {{ font-size: {size:.1f}pt; }}")


class _Answer(QPushButton):
    """A button whose text wraps."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self.setAccessibleName(text)
        self.setToolTip("Choose this answer.")
        self._layout = column(label(text, wrap=True), margin=4)
        self.setLayout(self._layout)
        policy = self.sizePolicy()
        policy.setHorizontalPolicy(policy.Policy.Ignored)
        policy.setVerticalPolicy(policy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)

    def heightForWidth(self, width: int) -> int:
        return self._layout.heightForWidth(width)
