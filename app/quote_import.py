"""Quote files on disk, and `ladderlab import-quotes`.

The engine is imported inside the functions, because every start of the program builds this subcommand's parser.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, Namespace, _SubParsersAction
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

from app.files import FileProblem, read_text

if TYPE_CHECKING:
    from engine.quotes import QuoteTape


def load_quotes(path: Path, symbol: str | None = None, date: str | None = None) -> Iterator[float | QuoteTape]:
    """Yield the progress from 0 to 1 every few milliseconds, and last of all the tape. To cancel, stop iterating.

    Raises ChoiceNeeded if a symbol or a date must be picked, and FileProblem for anything else.
    """
    from engine.limits import MAX_FILE_BYTES
    from engine.quotes import ChoiceNeeded, QuoteError, load

    try:
        yield from load(read_text(path, MAX_FILE_BYTES), symbol, date)
    except ChoiceNeeded:
        raise
    except QuoteError as error:
        raise FileProblem(path, error.cause, error.line) from None


def register(subparsers: _SubParsersAction[ArgumentParser]) -> None:
    from engine.venues import VENUES

    summary = "print a TAQ quote file as a scenario"
    parser = subparsers.add_parser("import-quotes", help=summary, description=summary)
    parser.add_argument("csv", type=Path, metavar="CSV", help="a .csv or .csv.gz file of quotes from several exchanges")
    parser.add_argument("--venue", required=True, type=str.lower, choices=list(VENUES), help="the venue to trade on")
    parser.add_argument("--symbol", help="which symbol, if the file has several")
    parser.add_argument("--date", help="which day, if the file has several")
    parser.set_defaults(handler=import_quotes)


def import_quotes(args: Namespace) -> int:
    from engine.language import format_scenario
    from engine.quotes import ChoiceNeeded, QuoteTape
    from engine.quotes.scenario import as_scenario

    try:
        tape = next(step for step in load_quotes(args.csv, args.symbol, args.date) if isinstance(step, QuoteTape))
    except ChoiceNeeded as choice:
        print(f"{args.csv}: {choice.cause}; choose one with --{choice.option}", file=sys.stderr)
        return 2
    except FileProblem as problem:
        print(problem, file=sys.stderr)
        return 2
    for note in tape.notes:
        print(f"{args.csv}: {note}", file=sys.stderr)
    sys.stdout.write(format_scenario(as_scenario(tape, args.venue)))
    return 0
