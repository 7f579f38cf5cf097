"""The panels' places around the ladder."""

from collections.abc import Callable

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QDockWidget, QMainWindow, QTabWidget, QWidget

from ui.controls import column

_Area = Qt.DockWidgetArea
_LAYOUT_VERSION = 1
_LEFT_TABS = ("Away markets", "Conditions", "Live")
_RIGHT = ("Guide", "What happened", "Order")
_BOTTOM = ("Chart", "Orders", "Trades", "Positions", "Feed", "Script")
_FIRST_SEEN = ("Ticket", _LEFT_TABS[0], *_RIGHT, _BOTTOM[0])


class Docks(dict[str, QDockWidget]):
    def __init__(self, window: QMainWindow, panels: dict[str, Callable[[], QWidget]]) -> None:
        super().__init__()
        self._window = window
        self._slots: dict[str, _Slot] = {}
        self.sized = False
        self.guide_lines = 16
        self._before_presenting: QByteArray | None = None
        for corner, area in (
            (Qt.Corner.BottomLeftCorner, _Area.LeftDockWidgetArea),
            (Qt.Corner.BottomRightCorner, _Area.RightDockWidgetArea),
        ):
            window.setCorner(corner, area)
        window.setTabPosition(_Area.AllDockWidgetAreas, QTabWidget.TabPosition.North)
        for title, make in panels.items():
            dock = self[title] = QDockWidget(title, window)
            dock.setObjectName(title)
            slot = self._slots[title] = _Slot(make)
            dock.setWidget(slot)
            if title in _FIRST_SEEN:
                slot.set_in_sight(True)
            dock.visibilityChanged.connect(lambda visible, title=title: self._show_if_in_front(title, visible))
            # A tab already names the panel, and can be dragged; a title bar as well would cost a row of prices.
            if title in (*_LEFT_TABS, *_BOTTOM):
                dock.setTitleBarWidget(QWidget())
                dock.topLevelChanged.connect(lambda floating, dock=dock: _title_while_floating(dock, floating))
        window.setDockOptions(window.dockOptions() | QMainWindow.DockOption.GroupedDragging)
        self.arrange()

    def arrange(self) -> None:
        window = self._window
        for area, groups in (
            (_Area.LeftDockWidgetArea, [("Ticket",), _LEFT_TABS]),
            (_Area.RightDockWidgetArea, [(title,) for title in _RIGHT]),
            (_Area.BottomDockWidgetArea, [_BOTTOM]),
        ):
            for group in groups:
                for title in group:
                    self[title].setFloating(False)
                    window.addDockWidget(area, self[title])
                    # Tabbed at once, because side by side they would force the window wider.
                    if title != group[0]:
                        window.tabifyDockWidget(self[group[0]], self[title])
                    self[title].show()
                self[group[0]].raise_()
        if window.isVisible():
            self.share_space()

    def restore(self, state: QByteArray) -> None:
        self.sized = self._window.restoreState(state, _LAYOUT_VERSION)

    def share_space(self) -> None:
        """Only for a window that is showing: a hidden one would grow to make the room."""
        self.sized = True
        em = self._window.fontMetrics().height()
        self._resize(Qt.Orientation.Horizontal, {"Ticket": 21 * em, "What happened": 23 * em})
        self._resize(Qt.Orientation.Vertical, {"Chart": 10 * em})
        self._resize(Qt.Orientation.Vertical, {"Ticket": 24 * em, "Away markets": 22 * em})
        self.share_right()

    def share_right(self) -> None:
        if not self._window.isVisible():
            return
        em = self._window.fontMetrics().height()
        guide = self.guide_lines
        rest = self._window.height() - 6 * em - (guide * em if self["Guide"].isVisibleTo(self._window) else 0)
        self._resize(Qt.Orientation.Vertical, {"Guide": guide * em, "What happened": rest // 2, "Order": rest // 2})

    def raise_floating(self) -> None:
        """A restored dock floats before the main window exists to own it, and would be lost behind it."""
        for dock in self.values():
            if dock.isFloating() and dock.isVisible():
                dock.hide()
                dock.show()
                dock.raise_()

    def reveal(self, title: str) -> None:
        self[title].show()
        self[title].raise_()
        self._slots[title].set_in_sight(True)

    def present(self, narration: str | None) -> None:
        """Show only one panel beside the ladder; with None, bring the others back."""
        if narration is None:
            if self._before_presenting is not None:
                self._window.restoreState(self._before_presenting, _LAYOUT_VERSION)
            self._before_presenting = None
            return
        self._before_presenting = self.state()
        for title, dock in self.items():
            dock.setVisible(title == narration)
        self._resize(Qt.Orientation.Horizontal, {narration: self._window.width() * 3 // 10})

    def state(self) -> QByteArray:
        return self._before_presenting or self._window.saveState(_LAYOUT_VERSION)

    def _show_if_in_front(self, title: str, visible: bool) -> None:
        """As the window opens, Qt briefly calls every tab visible, though those behind lie outside it."""
        dock = self[title]
        self._slots[title].set_in_sight(visible and (dock.isFloating() or dock.geometry().right() >= 0))

    def _resize(self, orientation: Qt.Orientation, sizes: dict[str, int]) -> None:
        self._window.resizeDocks([self[title] for title in sizes], list(sizes.values()), orientation)


class _Slot(QWidget):
    """Qt only moves a tabbed dock out of sight. Hidden, its panel stops refreshing and leaves the Tab order."""

    def __init__(self, make: Callable[[], QWidget]) -> None:
        super().__init__()
        self._make, self._layout = make, column()
        self._panel: QWidget | None = None
        self.setLayout(self._layout)

    def set_in_sight(self, in_sight: bool) -> None:
        if self._panel is None and in_sight:
            self._panel = self._make()
            policy = self._panel.sizePolicy()
            policy.setRetainSizeWhenHidden(True)
            self._panel.setSizePolicy(policy)
            self._layout.addWidget(self._panel)
        if self._panel is not None:
            self._panel.setVisible(in_sight)


def _title_while_floating(dock: QDockWidget, floating: bool) -> None:
    dock.setTitleBarWidget(None if floating else QWidget())  # type: ignore[arg-type]
