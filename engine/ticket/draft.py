"""The next order as the user has set it up on the ticket."""

from collections.abc import Callable

from engine import rulebook
from engine.explain.reading import describe
from engine.language.printer import format_value
from engine.rulebook import INSTRUCTIONS
from engine.ticket.questions import SALE, TYPE, Answer, Question, examples, is_name, objection, parse, questions
from engine.vocabulary.instructions import Instruction, Word
from engine.vocabulary.side import Short
from engine.vocabulary.signal import Signal
from engine.vocabulary.venues import Venue

_NAMED_IN_FULL = (rulebook.ROUTE, rulebook.AFTER_ROUTING)
"""Questions whose answers, such as "Cancel", mean nothing unless the question is named too."""


class Draft:
    """The answers given so far to the ticket's questions. One that the engine would refuse is taken off."""

    def __init__(self, venue: Venue) -> None:
        self.changed = Signal[[]]()
        self.venue = venue
        self.dropped = ""
        """Says what the latest change has ruled out, if anything."""
        self._given: dict[str, Answer] = {}
        self._typed: dict[Word, str] = {}

    @property
    def questions(self) -> dict[str, Question]:
        return questions(self.venue)

    @property
    def at_market(self) -> bool:
        return self.answer(TYPE).at_market

    @property
    def short(self) -> Short | None:
        return self._given[SALE].short if SALE in self._given else None

    def answer(self, name: str) -> Answer:
        return self._given.get(name) or self.questions[name].answers[0]

    def is_set(self, name: str) -> bool:
        return name in self._given

    def typed(self, answer: Answer) -> str:
        return self._typed.get(answer.word, answer.typed.example) if answer.word and answer.typed else ""

    def why_not(self, name: str, answer: Answer) -> str:
        """What the engine has against an answer, given those to the questions before it."""
        names = list(self.questions)
        earlier = (self._given[each] for each in names[: names.index(name)] if each in self._given)
        return objection(self.venue, (*earlier, answer)) if answer.word else ""

    def applies(self, name: str) -> bool:
        return self.is_set(name) or not all(self.why_not(name, each) for each in self.questions[name].answers[1:])

    def default_text(self, name: str) -> str:
        """What no answer comes to, given the other answers: a peg is not "Routable" for want of one."""
        question = self.questions[name]
        terms = rulebook.resolve(examples(each for key, each in self._given.items() if key != name), self.venue)
        if question.group is rulebook.ROUTE:
            return f"Default ({self.venue.default_strategy})"
        if question.group is rulebook.REPRICING and terms.repricing:
            return f"Default ({INSTRUCTIONS[terms.repricing].label})"
        if question.group is rulebook.ROUTABILITY and terms.strategy is None:
            return "Never routed"
        if question.group is rulebook.DISPLAY and terms.hidden:
            return "Not displayed"
        return question.answers[0].text

    def choose(self, name: str, answer: Answer) -> None:
        self._given[name] = answer
        self._settle()

    def type_value(self, name: str, answer: Answer, text: str) -> None:
        assert answer.word is not None and answer.typed is not None
        self._typed[answer.word] = text
        if is_name(INSTRUCTIONS[answer.word]):
            usual = text.strip() in ("", answer.typed.example)
            self.choose(name, self.questions[name].answers[0] if usual else answer)
        else:
            self.changed.emit()

    def move_to(self, venue: Venue) -> None:
        """Keep each answer that the venue still allows."""
        if venue is not self.venue:
            self.venue = venue
            self._settle()

    def load(self, instructions: tuple[Instruction, ...], short: Short | None = None, at_market: bool = False) -> None:
        """Set the answers from an order, even one that would be rejected: a lesson may want to show that."""
        given, self._given, self.dropped = dict(instructions), {}, ""
        self._typed = {word: format_value(word, value) for word, value in instructions if value is not None}
        for name, question in self.questions.items():
            for answer in question.answers[1:]:
                named = answer.word in given and answer.choice in (None, given[answer.word])
                if named or (answer.at_market and at_market) or (short and answer.short is short):
                    self._given[name] = answer
        self.changed.emit()

    def saved(self) -> Callable[[], None]:
        """Gives the function that brings back the present answers, as far as the venue then allows them."""
        given, typed = dict(self._given), dict(self._typed)

        def restore() -> None:
            self._given, self._typed = given, typed
            self._settle()

        return restore

    def instructions(self) -> tuple[Instruction, ...]:
        """Raises ValueError if a value cannot be read."""
        answers = (self._given[name] for name in self.questions if name in self._given)
        return tuple(Instruction(each.word, self.value(each)) for each in answers if each.word)

    def value(self, answer: Answer) -> int | str | None:
        if answer.typed is None:
            return answer.choice
        try:
            return parse(answer.typed, self.typed(answer))
        except ValueError as error:
            raise ValueError(f"{answer.typed.name}: {error}.") from None

    def phrases(self, but: tuple[str, ...] = (TYPE,)) -> list[str]:
        """Each answer that is not the default."""
        found = []
        for name, question in self.questions.items():
            if (answer := self._given.get(name)) and name not in but:
                in_full = question.group in _NAMED_IN_FULL or answer.choice or name == SALE
                found.append(f"{f'{name}:' if in_full else ''} {answer.text} {self.typed(answer)}".strip())
        return found

    def reading(self, quantity: int, *, restriction: bool) -> str:
        """The order in two short sentences, given whether the short sale restriction is on."""
        kind = self.answer(TYPE)
        what = INSTRUCTIONS[kind.word].label if kind.word else kind.text.lower()
        restricted = restriction and self.short is Short.SHORT
        return describe(
            self.venue, what, quantity, self.instructions(), at_market=kind.at_market, restricted=restricted
        )

    def _settle(self) -> None:
        wanted, self._given, self.dropped = self._given, {}, ""
        for name, question in self.questions.items():
            if (answer := wanted.get(name)) in question.answers[1:] and answer is not None:
                if why := self.why_not(name, answer):
                    self.dropped = f"{answer.text} was taken off: {why}."
                else:
                    self._given[name] = answer
        self.changed.emit()
