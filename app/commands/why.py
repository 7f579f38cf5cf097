"""`ladderlab why`: plays a scenario and says why one order did what it did."""

import json
import sys
from argparse import Namespace
from difflib import get_close_matches
from itertools import groupby, islice

from app.commands.arguments import read_aloud
from app.commands.progress import Progress
from app.storage.files import FileProblem
from engine.events import Event, as_told, orders_in
from engine.exchange import Exchange
from engine.explain import why as explain
from engine.explain.as_json import cited
from engine.explain.reason import Reason, Stage
from engine.language import Scenario, play
from engine.vocabulary.job import STRIDE, Job
from engine.vocabulary.venues import Venue


def why(args: Namespace) -> int:
    scenario, _ = read_aloud(args.file)
    exchange, name = Exchange(scenario.setup), args.id.upper()
    with Progress(f"Playing {args.file}") as progress:
        history = progress.follow(_history(scenario, exchange, name, str(args.file), progress))
    if (quote := exchange.quote(name)) is not None and quote.orders:
        sides = " or ".join(each.id for each in quote.orders)
        raise FileProblem(args.file, f"{name} is a quote, and each of its sides is an order: ask about {sides}")
    if (order := exchange.order(name)) is None:
        near = get_close_matches(name[:40], islice(exchange.orders, 10_000), 1)
        raise FileProblem(args.file, f"it has no order {name}" + "".join(f"; did you mean {each}?" for each in near))
    offer, venue = explain.offer(exchange, order), exchange.venue
    reasons = [*explain.reasons(exchange, order, history), *offer.reasons]
    if args.json:
        listed = [
            {"stage": each.stage, "rule": each.clause.rule, **cited(each.clause, venue), "text": each.text}
            for each in reasons
        ]
        print(json.dumps({"order": order.id, "reasons": listed, "trades_with": offer.line}))
    else:
        _print(order.id, reasons, offer.line, venue)
    return 0


def _history(scenario: Scenario, exchange: Exchange, name: str, path: str, progress: Progress) -> Job[list[Event]]:
    history: list[Event] = []
    for done, step in enumerate(play(scenario, exchange), 1):
        history += (event for event in as_told(step.events) if name in orders_in(event))
        if (failure := step.failure) is not None:
            progress.say(f"{path}:{step.line}: expected {failure.expected}, actual: {failure.actual}", sys.stderr)
        if not done % STRIDE:
            yield done / len(scenario.statements)
    return history


def _print(name: str, reasons: list[Reason], line: str | None, venue: Venue) -> None:
    print(f"{name}  {reasons[0].text}")
    for stage, members in groupby(reasons[1:], key=lambda reason: reason.stage):
        print(f"{stage}: {line}" if stage is Stage.TRADES_WITH and line else stage)
        for reason in members:
            stamp = reason.clause.stamp(venue)
            print(f"  {reason.text}" + f" [{stamp}]" * bool(stamp))
