"""What happened, in plain words."""

from ui.model.context import Context
from ui.panels.event_list import EventList

_PRESENTER_ZOOM = 1.5


class Log(EventList):
    def __init__(self, context: Context) -> None:
        super().__init__(context, "What happened", "Nothing has happened yet. Click the ladder to send an order.")
        self._points = self.font().pointSizeF()
        self._jump = False
        context.desk.acted.connect(self._acted)
        context.refresher.add(self, self.refresh)

    def refresh(self) -> None:
        timeline = self._context.desk.timeline
        font = self.font()
        font.setPointSizeF(self._points * (_PRESENTER_ZOOM if self._context.preferences.presenting else 1))
        self.setFont(font)
        ends, count = timeline.record.ends, timeline.event_count
        latest = next(
            (ends[at] for at in range(timeline.cursor, max(timeline.cursor - 200, -1), -1) if ends[at] < count), 0
        )
        record, everything = timeline.record, self._context.preferences.log_quotes
        listed = range(count) if everything else record.so_far(record.unquoted, timeline.cursor)
        self.show_events(timeline, listed, latest, to_end=self._jump)
        self._jump = False

    def _acted(self) -> None:
        self._jump = True
