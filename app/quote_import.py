"""Quote files on disk, and `ladderlab import-quotes`."""

import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from app.files import FileProblem, read_text
from engine.language import format_scenario
from engine.limits import MAX_FILE_BYTES
from engine.quotes import ChoiceNeeded, QuoteError, QuoteTape, load
from engine.quotes.scenario import as_scenario


def load_quotes(path: Path, symbol: str | None = None, date: str | None = None) -> Iterator[float | QuoteTape]:
    """Yield the progress from 0 to 1 every few milliseconds, and last of all the tape. To cancel, stop iterating.

    Raises ChoiceNeeded if a symbol or a date must be picked, and FileProblem for anything else.
    """
    try:
        yield from load(read_text(path, MAX_FILE_BYTES), symbol, date)
    except ChoiceNeeded:
        raise
    except QuoteError as error:
        raise FileProblem(path, error.cause, error.line) from None


def import_quotes(args: Namespace) -> int:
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
