"""Compare's verdicts, checked by playing the scenario under both versions of the rules."""

from types import SimpleNamespace

from msgspec.structs import replace

from engine import Exchange, events
from engine.language import Scenario
from engine.reports.compare import side_by_side
from engine.vocabulary.job import finish


def speak(step):
    if step.scripted and step.last and step.number < 12:
        sides = finish(side_by_side(Scenario(step.after.setup, tuple(step.commands))))
        before, after = (what_happens(step, version) for version in (True, False))
        differing = [number for number, pair in enumerate(zip(before, after, strict=True), 1) if pair[0] != pair[1]]
        for number in {1, step.number}:
            yield SimpleNamespace(number=number, differing=differing), lambda number=number: sides.verdict(number)


def what_happens(step, before):
    """For each command: the kinds of event, and the orders, sizes, prices and markets that they name."""
    exchange, fields = (
        Exchange(replace(step.after.setup, before=before)),
        ("qty", "price", "rank", "was_rank", "display", "market"),
    )
    return [
        [
            (type(each), events.orders_in(each), *(getattr(each, field, None) for field in fields))
            for each in exchange.submit(command)
            if not isinstance(each, events.REMARKS)
        ]
        for command in step.commands
    ]


CHECKS = {
    "compare": dict(
        NO_DIFFERENCE=lambda s: not s.differing,
        FIRST=lambda s: s.number == s.differing[0],
        DIFFERS_TOO=lambda s, first: first == s.differing[0] and s.number in s.differing[1:],
        SAME_HERE=lambda s, first: first == s.differing[0] and s.number not in s.differing,
    )
}
