"""The line under the rows: the key to the shapes that are on the ladder."""

from collections.abc import Iterator
from typing import Any

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from engine.views.marks import MarkKind, badge_names
from engine.vocabulary.side import BUY, SELL
from ui.ladder import shapes, signs
from ui.ladder.layout import Layout
from ui.ladder.packing import TextStyle
from ui.ladder.painter import Draw, Painter
from ui.ladder.view import LadderView
from ui.widgets.controls import plain_tip

Entry = tuple[str, Draw, tuple[Any, ...]]
"""A name, and how to draw its sample."""
_TIP = "Solid shapes are seen by the market. Dashed ones are known only to the exchange."
_KINDS = {
    MarkKind.UNSEEN: "ranked, unseen",
    MarkKind.IN_HAND: "being handled",
    MarkKind.DISCRETION: "discretion",
    MarkKind.EXPOSED: "in an auction",
    MarkKind.RESPONSE: "response",
    MarkKind.POSTED_AWAY: "posted away",
    MarkKind.HIDDEN_AWAY: "hidden, away",
}


def entries(layout: Layout) -> Iterator[Entry]:
    """Only for what is on the ladder, the most needed first."""
    snapshot, marks = layout.snapshot, [*(chip.mark for chip in layout.chips), *layout.snapshot.in_hand]
    quotes, kinds = [quote for tag in layout.tags for quote in tag.quotes], {mark.kind for mark in marks}
    badges = {badge for chip in layout.chips for badge in chip.label.badge.split()}
    for name, mine in ("yours", True), ("others", False):
        if any(mark.mine == mine for mark in marks):
            yield name, shapes.outline, (MarkKind.DISPLAYED, BUY, mine)
    yield from ((name, shapes.outline, (kind, BUY, True)) for kind, name in _KINDS.items() if kind in kinds)
    optional: tuple[tuple[object, Entry], ...] = (
        (snapshot.inside_lock, ("our book locked", signs.padlock, ())),
        (any(mark.customer for mark in marks), ("Priority Customer", _sign, ("★",))),
        (any(quote.dark for quote in quotes), ("dark", shapes.away, ("", "", TextStyle(12), True, False))),
        (any(quote.set_aside for quote in quotes), ("self-help", shapes.away, ("", "", TextStyle(12), False, True))),
        (any(quote.fades for quote in quotes), ("fades", _sign, ("~",))),
        *((badge in badges, (name, _badge, (badge,))) for badge, name in badge_names().items()),
        (snapshot.limit, ("limit", shapes.limit, (BUY,))),
        (any(snapshot.nbbo), ("NBB, NBO", _best, ())),
        (snapshot.midpoint and not snapshot.nbbo.locked, ("midpoint", _midpoint, ())),
    )
    yield from (entry for shown, entry in optional if shown)


class Legend(QWidget):
    """Entries that the line has no room for are left to the tooltips of what they explain."""

    def __init__(self, ladder: LadderView) -> None:
        super().__init__()
        self._ladder, self._size = ladder, ladder.fonts.size
        self.entries: list[Entry] = []
        self._viewer = ladder.scene.viewer
        self.setAccessibleName("Legend")
        self.setToolTip(plain_tip(_TIP))

    def set_size(self, size: int) -> None:
        self._size = size
        self.setFixedHeight(round(size * 2.45))

    def refresh(self) -> None:
        scene = self._ladder.scene
        found = list(entries(self._ladder.placed))
        if scene.flowing and scene.viewer == self._viewer:
            # Entries that came and went with the flow could not be read.
            found = [*self.entries, *(each for each in found if each not in self.entries)]
        self._viewer = scene.viewer
        if found != self.entries:
            self.entries = found
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        fonts, room, size = self._ladder.fonts, QRectF(self.rect()).adjusted(12, 0, 0, 0), self._size
        with QPainter(self) as qt:
            painter = Painter(qt, self._ladder.preferences.theme, fonts)
            for text, draw, values in self.entries:
                sample = fonts.width(values[0], size) + 4 if draw in (_badge, _sign) else size * 1.65
                if (width := sample + 5 + fonts.width(text, size)) <= room.width():
                    draw(painter, QRectF(room.left(), room.center().y() - size / 2, sample, size), *values)
                    painter.write(
                        QRectF(room.left() + sample + 5, 0, width - sample - 5, room.height()), text, size, "muted"
                    )
                    room.adjust(width + size * 1.3, 0, 0, 0)


def _best(painter: Painter, rect: QRectF) -> None:
    signs.pointer(painter, rect.adjusted(1, 0, -rect.width() * 0.62, 0), BUY)
    signs.pointer(painter, rect.adjusted(rect.width() * 0.62, 0, -1, 0), SELL)


def _midpoint(painter: Painter, rect: QRectF) -> None:
    signs.midpoint(painter, rect.adjusted(0, 2, 0, -2))


def _sign(painter: Painter, rect: QRectF, text: str) -> None:
    painter.write(rect, text, round(rect.height()), "text")


def _badge(painter: Painter, rect: QRectF, text: str) -> None:
    shapes.badge(painter, rect, text, round(rect.height() * 0.8), "text")
