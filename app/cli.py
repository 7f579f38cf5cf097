"""The `ladderlab` command. Each subcommand imports what it needs when it runs, so only the window loads Qt."""

import io
import os
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Sequence
from importlib import import_module
from pathlib import Path

from app.files import FileProblem

_SUBCOMMANDS = {
    "run": "play scenarios and check their expectations",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    parser = _subcommand_parser() if words and words[0] in _SUBCOMMANDS else _window_parser()
    args = parser.parse_args(words)
    try:
        status: int = args.handler(args)
        sys.stdout.flush()
    except FileProblem as problem:
        print(problem, file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    except BrokenPipeError:
        # The reader, such as `head`, has gone. Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    return status


def _handler(module: str, function: str) -> Callable[[Namespace], int]:
    return lambda args: getattr(import_module(module), function)(args)


def _subcommand_parser() -> ArgumentParser:
    parser = ArgumentParser(prog="ladderlab")
    subparsers = parser.add_subparsers(required=True)

    def add(name: str, module: str, function: str) -> ArgumentParser:
        subparser = subparsers.add_parser(name, description=_SUBCOMMANDS[name])
        subparser.set_defaults(handler=_handler(module, function))
        return subparser

    run = add("run", "app.run", "run")
    run.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="a .ladder file, or a folder of them")
    run.add_argument("--json", action="store_true", help="print one event a line, as JSON")
    run.add_argument("--quiet", action="store_true", help="print only failures and a total")
    run.add_argument("--junit", type=Path, metavar="FILE", help="also write a JUnit XML report")
    return parser


def _window_parser() -> ArgumentParser:
    raise NotImplementedError
