"""Wires the window to files, the journal and the clock."""

import asyncio
import gc
import sys
from collections.abc import Callable
from pathlib import Path
from time import perf_counter

from PySide6.QtGui import QCloseEvent

from app.autosave import Autosave
from app.documents import Documents
from app.exports import bind_exports
from app.faults import Faults
from app.quote_loading import QuoteLoader
from app.settings import Settings
from engine.journal.timeline import Timeline
from engine.language import Scenario
from resources.starters import starter
from ui.main_window import MainWindow
from ui.model.context import Context

_TICK, _IDLE_TICK, _CLOCK_FACE, _CHORES = 0.004, 0.04, 0.04, 2.0
# A longer gap between ticks is a stall or a sleeping laptop, and must not eat the user's time to answer.
_LONGEST_TICK = 0.25


class Workstation:
    def __init__(self, scenario: Scenario | None = None, path: Path | None = None) -> None:
        self._settings = Settings()
        self.context = Context(starter(), self._settings.theme)
        self.window = MainWindow(self.context)
        self.autosave = Autosave(self.window)
        self.documents = Documents(self.window, self.autosave.start_over)
        self.faults = Faults(self.window)
        self.quotes = QuoteLoader(self.window, self.documents)
        bind_exports(self.window, self.documents)
        self.closed = False
        self._settings.restore(self.window)
        self.window.closing.connect(self._closing)
        if scenario is not None:
            self.documents.show(scenario, path)

    def offer_recovery(self) -> None:
        def show(timeline: Timeline) -> None:
            self.documents.show_timeline(timeline, edited=True)

        self.autosave.offer_recovery(show)

    async def run(self, until: Callable[[], bool] = lambda: False) -> None:
        """The one ticker. Exchange time comes from the real time measured between ticks, never from the sleeps."""
        pace = self.context.pace
        last = shown = tidied = perf_counter()
        while not (self.closed or until()):
            flowing = pace.busy and pace.source is not None
            await asyncio.sleep(0 if pace.behind else _TICK if flowing else _IDLE_TICK)
            now = perf_counter()
            try:
                pace.tick(min(now - last, _LONGEST_TICK))
                if now - shown >= _CLOCK_FACE:
                    shown = now
                    self.window.show_time()
                if now - tidied >= _CHORES:
                    tidied = now
                    self._chores()
            except Exception:
                sys.excepthook(*sys.exc_info())
            last = now

    def _chores(self) -> None:
        self.autosave.flush()
        if self.context.pace.busy:
            # The record only grows, and the collector would pause for longer and longer to look through it.
            gc.collect(1)
            gc.freeze()

    def _closing(self, event: QCloseEvent) -> None:
        if self.context.desk.edited and not self.closed:
            event.ignore()
            self.documents.replace_work(self._finish)
        else:
            self._finish()

    def _finish(self) -> None:
        if not self.closed:
            self.closed = True
            self._settings.save(self.window)
            self.autosave.close(keep=False)
            self.window.sum_window.hide()
            self.window.hide()
