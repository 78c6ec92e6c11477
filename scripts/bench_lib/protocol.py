"""The messages between the harness and the programs that it times.

A program takes Spark's settings as `KEY=VALUE` arguments. For each line `CASE NUMBER FOLDER` on its
standard input it runs that case once, and prints `SECONDS ANSWER`. The answer is JSON: a list of
rows, each a list of texts.
"""

import gc
import json
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar

T = TypeVar("T")
Answer = list[list[str]]


class Request(NamedTuple):
    case: str
    number: int
    """How many calls, expressions or rows, or which query."""
    folder: Path

    def __str__(self) -> str:
        return f"{self.case} {self.number} {self.folder}"


class Reply(NamedTuple):
    seconds: float
    answer: Answer

    @staticmethod
    def parse(line: str) -> "Reply":
        seconds, answer = line.split(" ", 1)
        return Reply(float(seconds), json.loads(answer))

    def __str__(self) -> str:
        return f"{self.seconds} {json.dumps(self.answer)}"


def settings() -> dict[str, str]:
    return dict(argument.split("=", 1) for argument in sys.argv[1:])


def requests() -> Iterator[Request]:
    for line in sys.stdin:
        case, number, folder = line.rstrip("\n").split(" ", 2)
        yield Request(case, int(number), Path(folder))


def timed(work: Callable[[], T], answer: Callable[[T], Iterable[Iterable[object]]]) -> Reply:
    """Times `work`. Its result is converted and freed after the clock has stopped."""
    # The cycle collector would go over millions of new rows again and again.
    gc.disable()
    start = time.perf_counter()
    outcome = work()
    seconds = time.perf_counter() - start
    rows = [["NULL" if cell is None else str(cell) for cell in row] for row in answer(outcome)]
    del outcome
    gc.enable()
    return Reply(seconds, rows)
