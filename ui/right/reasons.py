"""An order's reasons as a page, with links to their rules and to the glossary."""

import re
from collections.abc import Sequence
from html import escape
from itertools import groupby
from math import ceil

from PySide6.QtCore import QSize, Qt, QUrl
from PySide6.QtWidgets import QSizePolicy, QTextBrowser

from engine.explain.reason import Reason, Stage
from engine.vocabulary import Rule
from resources.glossary import Term, mentions, terms_in
from ui.state.context import Context
from ui.widgets.controls import described

_PATH = (Stage.EARLIER, Stage.CHECKS, Stage.BOOK, Stage.AUCTION, Stage.ROUTING, Stage.RESTING, Stage.LATER)
_SHORT_TITLES = {Stage.STANDING: "", Stage.QUEUE: "Queue:", Stage.MOVES: "Moves:"}
_MARKET_LETTER = re.compile(r"\b[A-Z](?='s )")


class Reasons(QTextBrowser):
    """The page of an order's reasons.

    It asks for the height of its text when told to `fit`, and scrolls if it gets less.
    """

    def __init__(self, context: Context, name: str) -> None:
        super().__init__()
        self._context, self._page, self._height = context, "", 0
        self.least_lines, self.kept_lines = 1, 3
        """The lines that it always asks for, and the most that it insists on."""
        self._marked: set[Term] = set()
        self.reasons: Sequence[Reason] = ()
        described(self, name, "Click a rule or an underlined term to read it. By keyboard: Tab to it, then Enter.")
        self.setProperty("look", "clear")
        self.setOpenLinks(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.document().setDocumentMargin(0)
        self.anchorClicked.connect(self._open)

    def sizeHint(self) -> QSize:
        return QSize(0, self._height)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, min(self._height, self.kept_lines * self.fontMetrics().lineSpacing()))

    def fit(self) -> None:
        height = max(ceil(self.document().size().height()) + 1, self.least_lines * self.fontMetrics().lineSpacing())
        if height != self._height:
            self._height = height
            self.updateGeometry()

    def terms(self) -> list[Term]:
        return terms_in(*(each.text for each in self.reasons))

    def show_note(self, text: str) -> None:
        self._show((), f'<span style="color: {self._context.preferences.theme.muted.name()}">{escape(text)}</span>')

    def show_summary(self, reasons: Sequence[Reason]) -> None:
        muted = self._context.preferences.theme.muted.name()
        titled = (
            f'<span style="color: {muted}">{_SHORT_TITLES[each.stage]}</span> {self._words(each)}' for each in reasons
        )
        self._show(reasons, "".join(f'<p style="margin: 0 0 4px">{line}</p>' for line in titled))

    def show_stages(self, reasons: Sequence[Reason], *, stopped: bool) -> None:
        """An order that was `stopped` was rejected or cancelled, by the last stage that acted on it."""
        last = next((each for each in reversed(reasons) if stopped and each.stage in _PATH and not each.skipped), None)
        stages = (list(members) for _, members in groupby(reasons, lambda each: each.stage))
        self._show(reasons, "".join(self._stage(members, last in members) for members in stages))

    def _stage(self, reasons: list[Reason], stopped: bool) -> str:
        theme, stage = self._context.preferences.theme, reasons[0].stage
        mark, colour = ("✓ ", theme.normal) if stage in _PATH else ("", theme.muted)
        if stopped:
            mark, colour = "✗ ", theme.crossed
        elif all(each.skipped for each in reasons):
            mark, colour = "– ", theme.muted
        lines = "<br>".join(f"{self._words(each)} {self._stamp(each)}" for each in reasons)
        return f'<p style="margin: 0 0 6px"><b style="color: {colour.name()}">{mark}{stage}</b><br>{lines}</p>'

    def _words(self, reason: Reason) -> str:
        theme, names = self._context.preferences.theme, self._context.names
        text = names.in_text(_MARKET_LETTER.sub(lambda found: names.market(found[0]), reason.text))
        ink, html, done = (theme.muted if reason.skipped else theme.text).name(), "", 0
        # Only a term's first mention on the page is marked.
        new = sorted((each for each in mentions(text) if each.term not in self._marked), key=lambda each: each.start)
        self._marked.update(each.term for each in new)
        for start, stop, term in new:
            link = f'<a href="term:{escape(term.name)}" style="color: {ink}">{escape(text[start:stop])}</a>'
            html, done = html + escape(text[done:start]) + link, stop
        return f'<span style="color: {ink}">{html}{escape(text[done:])}</span>'

    def _stamp(self, reason: Reason) -> str:
        stamp = reason.clause.stamp(self._context.market.exchange.venue).replace("Rule ", "Rule\N{NO-BREAK SPACE}")
        style = f"color: {self._context.preferences.theme.link.name()}; text-decoration: none; font-size: small"
        return f'<a href="rule:{reason.clause.rule}" style="{style}">{escape(stamp)}</a>' * bool(stamp)

    def _show(self, reasons: Sequence[Reason], page: str) -> None:
        self.reasons, self._marked = reasons, set()
        if page != self._page:
            self._page, scrolled = page, self.verticalScrollBar().value()
            self.setHtml(page)
            self._dot_the_terms()
            self.verticalScrollBar().setValue(scrolled)

    def _dot_the_terms(self) -> None:
        """HTML can only ask for a solid underline."""
        block, cursor = self.document().begin(), self.textCursor()
        while block.isValid():
            for run in block.textFormats():
                if run.format.anchorHref().startswith("term:"):
                    look = run.format
                    look.setUnderlineStyle(look.UnderlineStyle.DotLine)
                    look.setUnderlineColor(self._context.preferences.theme.link)
                    cursor.setPosition(block.position() + run.start)
                    cursor.setPosition(block.position() + run.start + run.length, cursor.MoveMode.KeepAnchor)
                    cursor.setCharFormat(look)
            block = block.next()

    def _open(self, link: QUrl) -> None:
        if link.scheme() == "rule":
            self._context.rule_wanted.emit(Rule(link.path()))
        else:
            terms = self.terms()
            self._context.term_wanted.emit(next((each for each in terms if each.name == link.path()), None), terms)
