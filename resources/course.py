"""The lessons that ship with the program, in the order of the course."""

import re
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

SUFFIX = ".ladder"

_HEADING = re.compile(r"# (?P<chapter>[^\n]+): (?P<summary>[^\n:]+)\nladderlab \d+\ntitle (?P<title>[^\n]+)\n")


@dataclass(frozen=True, slots=True)
class Lesson:
    """`name` is the file's stem, and `text` is the whole scenario."""

    name: str
    chapter: str
    summary: str
    title: str
    text: str


@cache
def course() -> tuple[Lesson, ...]:
    """Every lesson. Only the headings are read, so listing them costs no parsing."""
    found = [file for file in files("resources").joinpath("lessons").iterdir() if file.name.endswith(SUFFIX)]
    found.sort(key=lambda file: file.name)
    return tuple(_lesson(file.name.removesuffix(SUFFIX), file.read_text(encoding="utf-8")) for file in found)


def _lesson(name: str, text: str) -> Lesson:
    heading = _HEADING.match(text)
    if heading is None:
        raise ValueError(f"lesson {name} must open with '# CHAPTER: summary', the format version and a title")
    return Lesson(name, heading["chapter"], heading["summary"], heading["title"], text)
