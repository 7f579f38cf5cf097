"""Drives the window as a person would: it finds things by their names, and sends real mouse and key events."""

from PySide6.QtCore import QEvent, QPoint, QPointF, QRect, Qt
from PySide6.QtGui import QKeySequence, QMouseEvent, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QCheckBox,
    QComboBox,
    QDialog,
    QFileDialog,
    QLabel,
    QLineEdit,
    QMenu,
    QMessageBox,
    QTableView,
    QTableWidget,
    QTextEdit,
    QWidget,
)

from app.desktop.gui import application, dispose, settle
from app.desktop.workstation import Workstation
from engine import NewOrder, parse_price
from engine.explain.sentences import sentence
from engine.language import format_statement, read_scenario
from engine.language.observe import observed_order
from engine.language.reader import read_typed
from engine.live.clock import AuctionSpeed
from engine.live.lesson_needs import TOOLS
from engine.vocabulary.senders import Sender, SenderKind
from ui.commands import title_of
from ui.dialogs.narration import NarrationDialog
from ui.state.preferences import Preferences

LEFT, RIGHT, Key, NO_KEYS = (
    Qt.MouseButton.LeftButton,
    Qt.MouseButton.RightButton,
    Qt.Key,
    Qt.KeyboardModifier.NoModifier,
)


def in_full_view(widget):
    """No edge of a column, a scrolled page or the window cuts it."""
    rect, window = widget.rect(), widget.window()
    visible = widget.isVisible()
    while widget is not window:
        rect, widget = rect.translated(widget.pos()), widget.parentWidget()
        if not widget.rect().contains(rect):
            return False
    return visible


class User:
    """Wherever a method takes a control, it takes its accessible name, or a button's text, or the widget itself."""

    patient = True
    """Whether long work is waited for."""

    def __init__(self, qtbot, text):
        application()
        self.qtbot = qtbot
        self.watching = False
        """Whether this user lets an action play out, rather than looking at how it ends."""
        self.station = Workstation(None if text is None else read_scenario(text))
        self.window, self.context = self.station.window, self.station.context
        self.market, self.lesson, self.ladder = self.context.market, self.context.lesson, self.window.ladder
        self.window.resize(1366, 768)
        self.window.show()
        self.window.activateWindow()
        self.settle()

    def leave(self):
        """As a crash would: unsaved work stays in the journal."""
        self.station.work.journal.close(keep=True)
        dispose(self.station)

    def start_afresh(self, qtbot, text):
        """Put back whatever an earlier test may have changed, and open another scenario."""
        self.qtbot, self.patient, self.watching = qtbot, True, False
        self.station.progress._next_slice.setInterval(0)
        for dialog in self.window.findChildren(QDialog):
            if dialog.isVisible():
                dialog.accept() if isinstance(dialog, NarrationDialog) else dialog.close()
        for menu in self.window.findChildren(QMenu):
            menu.hide()
        preferences, places = self.context.preferences, self.window.places
        for name, value in vars(Preferences()).items():
            if name != "changed" and getattr(preferences, name) != value:
                preferences.choose(name, value)
        self.market.clock.set_auction_speed(AuctionSpeed.SLOWED)
        self.market.clock.set_speed(1)
        places.reset()
        places.market_tabs.show_tab("Away markets")
        places.order.toggle_why(False)
        places.ticket.pick_size(2 if self.market.exchange.venue.options else 1)
        self.station.documents.show(read_scenario(text))
        self.window.activateWindow()
        self.ladder.setFocus()
        QTest.mouseMove(self.window.windowHandle(), QPoint(600, 2))
        QApplication.sendEvent(self.ladder, QEvent(QEvent.Type.Leave))
        self.resize(1366, 768)

    def settle(self):
        if self.patient:
            self.market.jobs.finish()
        self.context.playback.catch_up()
        if not self.watching:
            self.context.playback.finish()
        settle(self.window)

    def hold_jobs(self, monkeypatch):
        """Each job stops at its first step."""
        self.patient = False
        monkeypatch.setattr("engine.live.jobs.FIRST_SLICE", 0)
        self.station.progress._next_slice.setInterval(600_000)

    def resize(self, width, height):
        self.window.resize(width, height)
        self.settle()

    def let_pass(self, seconds):
        """Real time, as the ticker would report it."""
        for _ in range(round(seconds / 0.05)):
            self.market.clock.tick(0.05)
            self.context.playback.catch_up()
            self.context.tick(0.05)
        self.settle()

    # What the user sees

    def all_named(self, name, kind=QWidget):
        """Those in sight. While a dialog blocks the window, only its own count."""
        within = QApplication.activeModalWidget() or self.window
        return [
            each
            for each in within.findChildren(kind)
            if each.isVisible()
            and (
                each.accessibleName() == name
                or (isinstance(each, QAbstractButton) and title_of(each) == name.rstrip("…"))
            )
        ]

    def find(self, name, kind=QWidget):
        if isinstance(name, QWidget):
            return name
        found = self.all_named(name, kind)
        assert len(found) == 1, f"{len(found)} things in sight are called {name!r}"
        return found[0]

    def sees(self, name):
        return any(not each.visibleRegion().isEmpty() for each in self.all_named(name))

    def reads(self, name):
        widget = self.find(name)
        if isinstance(widget, QTextEdit):
            return widget.toPlainText().strip()
        return widget.currentText() if isinstance(widget, QComboBox) else widget.text()

    def place_of(self, name):
        """Where it is on the screen."""
        widget = self.find(name)
        return QRect(widget.mapToGlobal(QPoint()), widget.size())

    @property
    def message(self):
        """What the window has just said, or nothing."""
        return self.window.message.text()

    @property
    def flags(self):
        """Those that are up in the top bar."""
        return [name for name, flag in self.window.top_bar.flags.items() if flag.isVisible()]

    @property
    def words_in_sight(self):
        """The text of every label and page."""
        shown = (each for kind in (QLabel, QTextEdit) for each in self.window.findChildren(kind) if each.isVisible())
        return " ".join(map(self.reads, shown))

    @property
    def story(self):
        """The lines of What happened."""
        return self.window.places.story.list.texts()

    @property
    def selected(self):
        return self.context.selection.order_id

    @property
    def away(self):
        """The rows of the away markets' table."""
        table = self.find("Away markets", QTableWidget)
        return [tuple(table.item(row, column).text() for column in range(5)) for row in range(table.rowCount())]

    def hint(self, containing):
        """The line under the ladder, once it says this."""
        hint = self.window.places.ladder_panel.hint
        self.qtbot.waitUntil(lambda: containing in hint.text)
        return hint.text

    def shown(self, kind):
        return next((widget for widget in self.window.findChildren(kind) if widget.isVisible()), None)

    def rows(self, table):
        rows = self.find(table, QTableView).rows
        return [tuple(rows.row_at(number).cells) for number in range(rows.rowCount())]

    def chip(self, order_id):
        return self.ladder.placed.by_id.get(order_id)

    # What is so, whether or not it is in sight

    def state(self, order_id):
        """In the words of an `expect` line."""
        exchange = self.market.exchange
        return format_statement(observed_order(exchange, exchange.order(order_id))).removeprefix(f"expect {order_id} ")

    @property
    def script(self):
        return [format_statement(each) for each in self.market.timeline.statements[: self.market.timeline.cursor]]

    @property
    def happened(self):
        timeline = self.market.timeline
        return [sentence(each, timeline.exchange.venue) for each in timeline.record.events[: timeline.event_count]]

    @property
    def abandoned(self):
        return [[format_statement(each) for each in line] for line in self.context.document.abandoned]

    @property
    def remembered(self):
        return {"theme": self.context.preferences.theme.name, "preview": self.context.preferences.what_if}

    # What the user does

    def click(self, widget, at=None, button=LEFT):
        widget = self.find(widget)
        assert widget.isVisible() and widget.isEnabled()
        at = at or (QPoint(6, widget.height() // 2) if isinstance(widget, QCheckBox) else widget.rect().center())
        QTest.mouseClick(widget, button, pos=at)
        self.settle()

    def press(self, name, entry=None):
        """With `entry`, the button opens a menu, and that is picked from it."""
        button = self.find(name, QAbstractButton)
        if entry is None:
            self.click(button)
        else:
            # A click would wait in the menu's own event loop.
            self.pick(button.menu(), entry)

    def point_at(self, name):
        """Rest the pointer on it, and give the pointer's place on the screen."""
        at = self.place_of(name).center()
        QTest.mouseMove(self.window.windowHandle(), self.window.mapFromGlobal(at))
        self.settle()
        return at

    def type(self, field, text, *, enter=False):
        field = self.find(field)
        field.setFocus()
        QTest.keyClick(field, Key.Key_A, Qt.KeyboardModifier.ControlModifier)
        QTest.keyClick(field, Key.Key_Delete)
        QTest.keyClicks(field, text)
        if enter:
            QTest.keyClick(field, Key.Key_Return)
        self.settle()

    def choose(self, name, text):
        box = self.find(name, QComboBox)
        self.click(box)
        wanted = [box.itemText(number) for number in range(box.count())].index(text)
        QTest.keyClick(box.view(), Key.Key_Home)
        for _ in range(wanted):
            if box.view().currentIndex().row() < wanted:
                QTest.keyClick(box.view(), Key.Key_Down)
        assert box.view().currentIndex().row() == wanted, f"{text} is greyed"
        QTest.keyClick(box.view(), Key.Key_Return)
        self.settle()

    def instruct(self, **answers):
        """Answer the ticket's questions, under More if need be: a list's entry by its text, or True to tick a box."""
        for name, answer in answers.items():
            name, more = name.replace("_", " "), name not in ("Type", "Routing")
            if more:
                self.press("More instructions")
            self.press(name) if answer is True else self.choose(name, answer)
            if more:
                self.press("More instructions")

    def keys(self, *sequences, on=None):
        self.window.activateWindow()
        self.settle()
        for sequence in sequences:
            QTest.keySequence(self.find(on or self.ladder), QKeySequence(sequence))
            self.settle()

    def menu(self, *path):
        """The last entry alone will do, since no two have one name: menu("Save"), or menu("Abandoned lines", 0)."""
        menus = [menu for menu in self.window.menuBar().findChildren(QMenu) if not menu.isEmpty() or len(path) > 1]
        if len(path) > 1:
            self.pick(next(menu for menu in menus if title_of(menu.menuAction()) == path[-2]), path[-1])
        else:
            self.pick(next(menu for menu in menus if path[0] in map(title_of, menu.actions())), path[0])

    def pick(self, menu, entry):
        """An entry by its number, or by how its text begins. With no menu, from the one that is open."""
        menu = menu or self.shown(QMenu)
        if not menu.isVisible():
            menu.popup(self.window.mapToGlobal(QPoint(0, 0)))
        actions = menu.actions()
        if isinstance(entry, str):
            actions = sorted(
                (each for each in actions if title_of(each).startswith(entry)), key=lambda each: len(each.text())
            )
        self.click(menu, menu.actionGeometry(actions[0 if isinstance(entry, str) else entry]).center())

    def go_to(self, place):
        self.menu("Go to", place)

    def visit_every_place(self):
        """Some are built only when they are first wanted."""
        for place in "More", "Conditions", "Live", *TOOLS, "Away markets":
            self.window.places.reveal(place)
            self.settle()
        self.keys("Esc")

    def arrives(self, line, client="ACME"):
        """A FIX client sends this."""
        (statement,) = read_typed(line, self.market.present)
        if isinstance(statement, NewOrder):
            self.market.labels[statement.id] = statement.id
        self.market.submit(Sender(SenderKind.FIX, client), statement)
        self.settle()

    def command(self, *lines):
        if not self.sees("Command line"):
            self.keys("Ctrl+J")
        for line in lines:
            self.type("Command line", line, enter=True)

    def click_row(self, table, number, column=0):
        table = self.find(table, QAbstractItemView)
        index = table.model().index(number, column)
        table.scrollTo(index)
        self.click(table.viewport(), table.visualRect(index).center())

    def edit_away(self, row, column, text):
        """Type over a cell of the away markets' table."""
        self.click_row("Away markets", row, column)
        self.type(self.find("Away markets", QTableWidget).findChild(QLineEdit), text, enter=True)

    def away_menu(self, row, entry):
        self.click_row("Away markets", row)
        self.pick(None, entry)

    def answer(self, text):
        """Press a button of the question on show, and give the question."""
        said = self.shown(QMessageBox).text()
        self.press(text)
        return said

    def recover(self):
        self.station.offer_recovery()
        self.answer("Recover")

    def name_file(self, path):
        self.type(self.shown(QFileDialog).findChild(QLineEdit, "fileNameEdit"), str(path), enter=True)

    # On the ladder

    def point(self, side, price):
        return self.ladder.point_of(side, parse_price(price) if isinstance(price, str) else price).toPoint()

    def hover(self, at, widget=None):
        none, at = Qt.MouseButton.NoButton, QPointF(at)
        QApplication.sendEvent(widget or self.ladder, QMouseEvent(QEvent.Type.MouseMove, at, at, none, none, NO_KEYS))
        self.settle()

    def click_price(self, side, price):
        at = self.point(side, price)
        assert self.ladder.rect().contains(at)
        self.click(self.ladder, at)

    def click_order(self, order_id, button=LEFT):
        self.click(self.ladder, QRect(*self.chip(order_id).box).center(), button)

    def drag(self, start, end, *, escape=False):
        QTest.mousePress(self.ladder, LEFT, pos=start)
        QTest.mouseMove(self.ladder, end)
        if escape:
            QTest.keyClick(self.ladder, Key.Key_Escape)
        QTest.mouseRelease(self.ladder, LEFT, pos=end)
        self.settle()

    def drag_order(self, order_id, price):
        self.drag(
            QRect(*self.chip(order_id).box).center(), self.point(self.market.exchange.order(order_id).side, price)
        )

    def drag_away(self, market, side, price):
        tags = (tag for tag in self.ladder.placed.tags if tag.side is side)
        tag = next(tag for tag in tags if any(quote.market == market for quote in tag.quotes))
        self.drag(QRect(*tag.box).center(), self.point(side, price))

    def wheel(self, notches, widget=None):
        at, turn, phase = QPointF(5, 60), QPoint(0, 120 * notches), Qt.ScrollPhase.NoScrollPhase
        event = QWheelEvent(at, at, QPoint(), turn, Qt.MouseButton.NoButton, NO_KEYS, phase, False)
        QApplication.sendEvent(widget or self.ladder, event)
        self.settle()
