"""Where everything on the ladder goes. Painting and hit-testing both read it, so a click means what was shown."""

from collections import Counter
from dataclasses import dataclass
from math import ceil, floor

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QFont, QFontMetricsF

from engine.commands import SetAway
from engine.side import BUY, SELL, Side
from ui.ladder.axis import Axis
from ui.ladder.picture import Half, Kind, Mark, Picture

# Each column's share of the width.
_SHARES = {"orders": 21.0, "away": 11.4, "ranked": 6.2, "displayed": 6.2}
_PRICE_SHARE, _VOLUME_SHARE = 10.0, 5.6
_GAP = 3


@dataclass(frozen=True)
class Fonts:
    main: QFont
    bold: QFont
    small: QFont
    tiny: QFont
    metrics: QFontMetricsF
    """Of the small font, in which marks are written."""
    row_height: int

    @classmethod
    def scaled(cls, base: QFont, zoom: float) -> "Fonts":
        def sized(factor: float, bold: bool) -> QFont:
            font = QFont(base)
            font.setPointSizeF(max(base.pointSizeF(), 8.0) * zoom * factor)
            font.setBold(bold)
            return font

        main, small = sized(1.08, False), sized(0.94, False)
        row_height = round(QFontMetricsF(main).height() * 1.62)
        return cls(main, sized(1.08, True), small, sized(0.8, True), QFontMetricsF(small), row_height)


@dataclass(slots=True)
class Chip:
    """An order's mark, placed. `twin` is where a slid order is displayed."""

    mark: Mark
    side: Side
    rect: QRectF
    text: str
    twin: QRectF | None
    twin_text: str


@dataclass(slots=True)
class AwayTag:
    side: Side
    price: int
    markets: list[SetAway]
    rect: QRectF
    text: str


class Grid:
    """The rows and columns."""

    def __init__(self, axis: Axis, fonts: Fonts, width: float) -> None:
        self.axis, self.fonts, self.width = axis, fonts, width
        self.header = header_height(fonts)
        self.bottom = self.header + axis.rows * fonts.row_height
        shares = [
            *(((name, BUY), share) for name, share in _SHARES.items()),
            (("price", None), _PRICE_SHARE),
            *(((name, SELL), share) for name, share in reversed(_SHARES.items())),
            (("volume", None), _VOLUME_SHARE),
        ]
        unit, left = width / sum(share for _, share in shares), 0.0
        self.columns: dict[tuple[str, Side | None], tuple[int, int]] = {}
        for key, share in shares:
            self.columns[key] = round(left), round(left + share * unit)
            left += share * unit

    def y(self, price: int) -> float:
        return self.header + (self.axis.row(price) + 0.5) * self.fonts.row_height

    def cell(self, name: str, side: Side | None, row: float) -> QRectF:
        """A cell on the line between two rows is half as tall, and fits between their text."""
        left, right = self.columns[name, side]
        height = self.fonts.row_height * (1 if row == int(row) else 0.5)
        return QRectF(left, self.header + (row + 0.5) * self.fonts.row_height - height / 2, right - left, height)

    def price_at(self, y: float) -> int | None:
        return (
            self.axis.price(int((y - self.header) // self.fonts.row_height)) if self.header <= y < self.bottom else None
        )

    def side_at(self, x: float) -> Side | None:
        left, right = self.columns["price", None]
        return BUY if 0 <= x < left else SELL if right <= x < self.columns["volume", None][0] else None

    def span(self, side: Side, price: int) -> QRectF:
        row = self.axis.row(price)
        return self.cell("orders", side, row).united(self.cell("displayed", side, row))


def header_height(fonts: Fonts) -> int:
    return round(fonts.metrics.height() * 1.35)


class Layout:
    def __init__(self, grid: Grid, picture: Picture) -> None:
        self.grid, self.picture = grid, picture
        self.chips: list[Chip] = []
        self.tags: list[AwayTag] = []
        self.more: list[tuple[Side, QRectF, str]] = []
        self._used: dict[Side, dict[int, float]] = {}
        for side, half in picture.halves.items():
            self._place_orders(side, half)
            self._place_away(side, half)

    def chip_at(self, point: QPointF) -> Chip | None:
        hits = (chip for chip in self.chips if chip.rect.contains(point) or (chip.twin and chip.twin.contains(point)))
        return next(hits, None) if self.grid.price_at(point.y()) else None

    def tag_at(self, point: QPointF) -> AwayTag | None:
        return next((tag for tag in self.tags if tag.rect.contains(point)), None)

    def chip(self, side: Side, mark: Mark, *, terse: bool = False, squeeze: bool = False) -> Chip | None:
        """Place a mark outward of those already on the rows that it touches. None if there is no room."""
        grid, fonts = self.grid, self.grid.fonts
        left, right = grid.columns["orders", side]
        row = grid.axis.row(mark.price)
        text = f"{'★' * mark.customer}{mark.id} {'' if terse else mark.size}".strip()
        text += "" if mark.market is None else f" at {mark.market}"
        text += "" if row == int(row) else f" @ {grid.axis.label(mark.price)}"
        pointed = mark.kind not in (Kind.DISPLAYED, Kind.UNSEEN)
        room = right - left - 2 * _GAP
        width = min(fonts.metrics.horizontalAdvance(text) + (18 if pointed else 9), room)
        offset = max(self._used[side].get(each, 0.0) for each in self._rows(mark))
        if offset and offset + width > room - 1.3 * fonts.metrics.height():
            if not squeeze:
                return None
            offset = room - width
        x = right - _GAP - offset - width if side is BUY else left + _GAP + offset
        height = fonts.row_height * 0.72
        rect = QRectF(x, grid.y(mark.price) - height / 2, width, height)
        twin = None if mark.display is None else QRectF(x, grid.y(mark.display) - height / 2, width, height)
        if twin is not None and abs(twin.y() - rect.y()) < height:
            # Half a row apart: each gives way a little, so that both can be read.
            shift = side.sign * (height - abs(twin.y() - rect.y()) + 2) / 2
            rect.translate(0, -shift)
            twin.translate(0, shift)
        return Chip(mark, side, rect, text, twin, mark.id if terse else f"{mark.id} {mark.shown:,}".strip())

    def _rows(self, mark: Mark) -> range:
        axis = self.grid.axis
        rows = [axis.row(price) for price in (mark.price, mark.display, mark.discretion) if price is not None]
        first, last = (max(-2, min(row, axis.rows + 1)) for row in (floor(min(rows)), ceil(max(rows))))
        return range(first, last + 1)

    def _place_orders(self, side: Side, half: Half) -> None:
        """Where the marks do not all fit, those on the same rows give up their sizes, and the rest are counted."""
        axis = self.grid.axis
        marks = [mark for mark in half.marks if axis.price(axis.rows) <= mark.price <= axis.price(-1)]
        chips, left_out = self._place(side, marks, set())
        if left_out:
            chips, left_out = self._place(side, marks, {row for mark in left_out for row in self._rows(mark)})
        self.chips += chips
        more: Counter[int] = Counter(ceil(axis.row(mark.price)) for mark in left_out)
        for price, count in half.unmarked.items():
            more[ceil(axis.row(price))] += count
        self.more += [(side, self.grid.cell("orders", side, row), f"+{count:,}") for row, count in more.items()]

    def _place(self, side: Side, marks: list[Mark], crowded: set[int]) -> tuple[list[Chip], list[Mark]]:
        left, right = self.grid.columns["orders", side]
        used: dict[int, float] = {}
        self._used[side] = used
        chips, left_out = [], []
        for mark in marks:
            rows = self._rows(mark)
            if (chip := self.chip(side, mark, terse=not crowded.isdisjoint(rows))) is None:
                left_out.append(mark)
            else:
                chips.append(chip)
                used.update(dict.fromkeys(rows, right - chip.rect.left() if side is BUY else chip.rect.right() - left))
        return chips, left_out

    def _place_away(self, side: Side, half: Half) -> None:
        grid = self.grid
        for price, markets in half.away.items():
            cell = grid.cell("away", side, grid.axis.row(price))
            height = grid.fonts.row_height * 0.72
            cell = QRectF(cell.x() + 2, cell.center().y() - height / 2, cell.width() - 4, height)
            groups = [[market] for market in markets]
            texts = [_tag_text(group, side) for group in groups]
            if sum(grid.fonts.metrics.horizontalAdvance(text) + 6 for text in texts) > cell.width():
                groups = [group for dark in (False, True) if (group := [each for each in markets if each.dark == dark])]
            width = cell.width() / len(groups)
            for number, group in enumerate(groups):
                rect = QRectF(cell.x() + number * width, cell.y(), width - (len(groups) > 1), height)
                self.tags.append(AwayTag(side, price, group, rect, _tag_text(group, side)))


def _tag_text(markets: list[SetAway], side: Side) -> str:
    size = sum(quote.size for market in markets if (quote := market.quote(side)))
    return f"{','.join(market.market + '~' * market.fades for market in markets)} {size:,}"
