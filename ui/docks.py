"""The panels' places around the ladder."""

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

_Area = Qt.DockWidgetArea
LAYOUT_VERSION = 1
_LEFT_TABS = ("Away markets", "Conditions", "Live")
_RIGHT = ("Guide", "What happened", "Order")
_BOTTOM = ("Chart", "Orders", "Trades", "Positions", "Feed", "Script")


class Docks(dict[str, QDockWidget]):
    def __init__(self, window: QMainWindow, panels: dict[str, QWidget]) -> None:
        super().__init__()
        self._window = window
        self._before_presenting: QByteArray | None = None
        for corner, area in (
            (Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea),
            (Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea),
        ):
            window.setCorner(corner, area)
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        for title, panel in panels.items():
            dock = self[title] = QDockWidget(title, window)
            dock.setObjectName(title)
            dock.setWidget(panel)
            # A tab already names the panel, and can be dragged; a title bar as well would cost a row of prices.
            if title in (*_LEFT_TABS, *_BOTTOM):
                dock.setTitleBarWidget(QWidget())
                dock.topLevelChanged.connect(lambda floating, dock=dock: _title_while_floating(dock, floating))
        window.setDockOptions(window.dockOptions() | QMainWindow.DockOption.GroupedDragging)
        self.arrange()

    def arrange(self) -> None:
        window = self._window
        for area, titles in (
            (_Area.LeftDockWidgetArea, ("Ticket", *_LEFT_TABS)),
            (_Area.RightDockWidgetArea, _RIGHT),
            (_Area.BottomDockWidgetArea, _BOTTOM),
        ):
            for title in titles:
                self[title].setFloating(False)
                window.addDockWidget(area, self[title])
                self[title].show()
        for first, *others in _LEFT_TABS, _BOTTOM:
            for title in others:
                window.tabifyDockWidget(self[first], self[title])
            self[first].raise_()
        self.share_space()

    def share_space(self) -> None:
        em = self._window.fontMetrics().height()
        self._resize(Qt.Orientation.Horizontal, {"Ticket": 21 * em, "What happened": 23 * em})
        self._resize(Qt.Orientation.Vertical, {"Chart": 10 * em})
        self._resize(Qt.Orientation.Vertical, {"Ticket": 23 * em, "Away markets": 22 * em})
        self.share_right(guide=14)

    def share_right(self, guide: int) -> None:
        """`guide` is the Guide's height in lines of text."""
        em = self._window.fontMetrics().height()
        rest = self._window.height() - 6 * em - (guide * em if self["Guide"].isVisibleTo(self._window) else 0)
        self._resize(Qt.Orientation.Vertical, {"Guide": guide * em, "What happened": rest // 2, "Order": rest // 2})

    def reveal(self, title: str) -> None:
        self[title].show()
        self[title].raise_()

    def present(self, narration: str | None) -> None:
        """Show only one panel beside the ladder; with None, bring the others back."""
        if narration is None:
            if self._before_presenting is not None:
                self._window.restoreState(self._before_presenting, LAYOUT_VERSION)
            self._before_presenting = None
            return
        self._before_presenting = self.state()
        for title, dock in self.items():
            dock.setVisible(title == narration)
        self._resize(Qt.Orientation.Horizontal, {narration: self._window.width() * 3 // 10})

    def state(self) -> QByteArray:
        return self._before_presenting or self._window.saveState(LAYOUT_VERSION)

    def _resize(self, orientation: Qt.Orientation, sizes: dict[str, int]) -> None:
        self._window.resizeDocks([self[title] for title in sizes], list(sizes.values()), orientation)


def _title_while_floating(dock: QDockWidget, floating: bool) -> None:
    dock.setTitleBarWidget(None if floating else QWidget())  # type: ignore[arg-type]
