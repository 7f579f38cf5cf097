"""What a click would do, written over the legend and, if that is too small, over the caption too."""

from math import ceil

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QFontMetricsF, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from ui.ladder.painter import SMALLEST_TYPE
from ui.ladder.view import LadderView

_WRAPPED = Qt.TextFlag.TextWordWrap.value | Qt.AlignmentFlag.AlignVCenter.value
_MARGIN = 12


class Hint(QWidget):
    """It is in no layout, so its length never moves the ladder."""

    def __init__(self, panel: QWidget, ladder: LadderView, legend: QWidget) -> None:
        super().__init__(panel)
        self._panel, self._ladder, self._legend = panel, ladder, legend
        self.text, self.type_size = "", SMALLEST_TYPE
        self.setAccessibleName("What a click would do")
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def say(self, text: str, size: int) -> None:
        """`size` is the type size wanted. It is made much smaller only if the text would not fit over the caption."""
        line = self._legend.geometry()
        below = QRect(0, line.top(), self._panel.width(), self._panel.height() - line.top())
        choices = [(line, size), (line, size - 1), *((below, each) for each in range(size, SMALLEST_TYPE - 1, -1))]
        place, size = next((each for each in choices if self._fits(text, *each)), (below, SMALLEST_TYPE))
        if (text, size, place) != (self.text, self.type_size, self.geometry()):
            self.text, self.type_size = text, size
            self.setAccessibleDescription(text)
            self.setGeometry(place)
            self.setVisible(bool(text))
            self.raise_()
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = self._ladder.preferences.theme
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.base)
            painter.setFont(self._ladder.fonts.font(self.type_size))
            painter.setPen(theme.text)
            painter.drawText(_inside(self.rect()), _WRAPPED, self.text)

    def _fits(self, text: str, place: QRect, size: int) -> bool:
        needed = QFontMetricsF(self._ladder.fonts.font(size)).boundingRect(_inside(place), _WRAPPED, text)
        return ceil(needed.height()) <= place.height()


def _inside(place: QRect) -> QRectF:
    return QRectF(place).adjusted(_MARGIN, 0, -_MARGIN / 2, 0)
