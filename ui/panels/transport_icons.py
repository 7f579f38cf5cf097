"""Icons for the timeline's buttons, drawn so that they take the theme's colour and are sharp at any scale."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QIcon, QPainter, QPixmap, QPolygonF

from ui.theme import Theme

Outline = tuple[tuple[float, float], ...]
_SIZE, _GRID = 64, 16


def _bar(x: float, width: float = 2) -> Outline:
    return (x, 3), (x + width, 3), (x + width, 13), (x, 13)


def _point(base: float, tip: float) -> Outline:
    return (base, 3), (tip, 8), (base, 13)


def _chevron(base: float, tip: float) -> Outline:
    thick = 2.5 if tip > base else -2.5
    return (base, 3), (base + thick, 3), (tip, 8), (base + thick, 13), (base, 13), (tip - thick, 8)


_SHAPES = {
    "start": (_bar(3), _chevron(13, 5)),
    "back": (_chevron(12, 4),),
    "forward": (_chevron(4, 12),),
    "end": (_chevron(3, 11), _bar(11)),
    "play": (_point(4, 14),),
    "pause": (_bar(4, 3), _bar(9, 3)),
}


def transport_icon(name: str, theme: Theme) -> QIcon:
    picture = QPixmap(_SIZE, _SIZE)
    picture.fill(Qt.GlobalColor.transparent)
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(_SIZE / _GRID, _SIZE / _GRID)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(theme.text)
        for outline in _SHAPES[name]:
            painter.drawPolygon(QPolygonF([QPointF(*corner) for corner in outline]))
    return QIcon(picture)
