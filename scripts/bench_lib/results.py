"""What was measured, as a report and as JSON.

In JSON a case is `{PEER: median seconds, …, "ranges": {PEER: [least, most]}}`. It also has
`"worker_mb"` if workers ran, and `"queries": {NUMBER: {PEER: median seconds}}` if it has several.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple

from .cases import CASES, OURS, WORKER_MB

RIVALS = {"Scala": ("scala",), "PySpark": ("pyspark", "pyspark-bulk")}
"""What users would write instead of Rust, and the peers that are its routes to an answer."""


class Timing(NamedTuple):
    median: float
    least: float
    most: float


class Ratio(NamedTuple):
    """firesteel's time as a share of a peer's."""

    value: float
    target: float | None

    @property
    def is_missed(self) -> bool:
        return self.target is not None and self.value > self.target


@dataclass(frozen=True)
class Result:
    timings: dict[str, Timing]
    worker_mb: float | None
    queries: dict[str, dict[str, float]]

    @staticmethod
    def of(times: dict[str, dict[int, list[float]]], worker_mb: float | None) -> "Result":
        """`times` has the seconds of each run, by peer and by query."""
        timings = {}
        queries: dict[str, dict[str, float]] = {}
        for peer, parts in times.items():
            totals = [sum(run) for run in zip(*parts.values(), strict=True)]
            timings[peer] = Timing(median(totals), min(totals), max(totals))
            for number, seconds in parts.items():
                queries.setdefault(str(number), {})[peer] = median(seconds)
        return Result(timings, worker_mb, queries if len(queries) > 1 else {})

    @staticmethod
    def from_json(saved: dict[str, Any]) -> "Result":
        timings = {peer: Timing(saved[peer], *ends) for peer, ends in saved["ranges"].items()}
        return Result(timings, saved.get("worker_mb"), saved.get("queries", {}))

    def to_json(self) -> dict[str, Any]:
        medians = {peer: timing.median for peer, timing in self.timings.items()}
        ranges = {peer: [timing.least, timing.most] for peer, timing in self.timings.items()}
        more = {"worker_mb": self.worker_mb, "ranges": ranges, "queries": self.queries}
        return medians | {key: value for key, value in more.items() if value}


def ratios(name: str, result: Result) -> dict[str, Ratio]:
    if OURS not in result.timings:
        return {}
    return {
        peer: Ratio(result.timings[OURS].median / timing.median, CASES[name].peers[peer].target)
        for peer, timing in result.timings.items()
        if peer != OURS
    }


def fastest_routes(result: Result) -> dict[str, str]:
    """For each rival that was timed, the peer that took the least time."""
    timed = {rival: [p for p in peers if p in result.timings] for rival, peers in RIVALS.items()}
    return {
        rival: min(peers, key=lambda peer: result.timings[peer].median)
        for rival, peers in timed.items()
        if peers
    }


def rival_shares(results: dict[str, Result]) -> dict[str, dict[str, float]]:
    """For each case that timed firesteel, its time as a share of each rival's fastest route."""
    return {
        name: {
            rival: ratios(name, results[name])[peer].value
            for rival, peer in fastest_routes(results[name]).items()
        }
        for name in CASES
        if name in results and OURS in results[name].timings
    }


def target_note(target: float | None, is_missed: bool) -> str:
    return "" if target is None else f", target {target}: {'MISSED' if is_missed else 'met'}"


def report(name: str, result: Result) -> Iterator[str]:
    yield name
    shares = ratios(name, result)
    for peer, timing in result.timings.items():
        line = f"  {peer:12} {timing.median:8.3f} s  ({timing.least:.3f} to {timing.most:.3f})"
        if ratio := shares.get(peer):
            line += (
                f"  {OURS} / {peer} = {ratio.value:.3f}{target_note(ratio.target, ratio.is_missed)}"
            )
        yield line
    if result.worker_mb:
        target = None if CASES[name].has_model else WORKER_MB
        outcome = target_note(target, result.worker_mb >= WORKER_MB)
        yield f"  {'worker':12} {result.worker_mb:8.1f} MB{outcome}"


def load(file: Path) -> dict[str, Result]:
    return {name: Result.from_json(saved) for name, saved in json.loads(file.read_text()).items()}


def save(results: dict[str, Result], file: Path) -> None:
    cases = {name: results[name].to_json() for name in CASES if name in results}
    file.write_text(json.dumps(cases, indent=2) + "\n")
