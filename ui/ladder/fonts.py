"""The ladder's type. The same few labels are drawn on every frame, so each is measured and fitted only once."""

from functools import lru_cache

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetricsF

_SMALLEST = 0.68


class Face:
    def __init__(self, font: QFont) -> None:
        self.font = font
        metrics = QFontMetricsF(font)
        self.height = metrics.height()
        self.width = lru_cache(maxsize=4096)(metrics.horizontalAdvance)
        self.fitted = lru_cache(maxsize=4096)(self._fitted)

    def _fitted(self, text: str, width: float) -> tuple[QFont, str]:
        """Text shrinks, and only then is cut short, rather than spill."""
        room = width - 5
        if self.width(text) <= room:
            return self.font, text
        font = QFont(self.font)
        font.setPointSizeF(font.pointSizeF() * max(0.97 * room / self.width(text), _SMALLEST))
        return font, QFontMetricsF(font).elidedText(text, Qt.TextElideMode.ElideMiddle, width)


class Fonts:
    def __init__(self, base: QFont, zoom: float = 1.0) -> None:
        def sized(factor: float, bold: bool) -> Face:
            font = QFont(base)
            font.setPointSizeF(max(base.pointSizeF(), 8.0) * zoom * factor)
            font.setBold(bold)
            return Face(font)

        self.main, self.bold = sized(1.08, False), sized(1.08, True)
        self.small, self.tiny = sized(0.94, False), sized(0.8, True)
        self.row_height = round(self.main.height * 1.62)
        self.header_height = round(self.small.height * 1.35)
