"""Writes the results as the table of `docs/performance.md`."""

from collections.abc import Iterator

from .cases import OURS
from .results import RIVALS, Result, Timing, fastest_routes, rival_shares


def seconds(timing: Timing) -> str:
    digits = 2 if timing.median < 10 else 1
    return f"{timing.median:.{digits}f} ({timing.least:.{digits}f}–{timing.most:.{digits}f})"


def cells(name: str, result: Result, shares: dict[str, float]) -> Iterator[str]:
    routes, ours = fastest_routes(result), result.timings[OURS]
    rivals = [result.timings[routes[rival]] if rival in routes else None for rival in RIVALS]
    others = [peer for peer in result.timings if peer not in (OURS, *routes.values())]
    yield f"`{name}`"
    yield seconds(ours)
    yield from (seconds(timing) if timing else "" for timing in rivals)
    yield from (f"{shares[rival]:.2f}" if rival in shares else "" for rival in RIVALS)
    yield "; ".join(f"`{peer}` {seconds(result.timings[peer])}" for peer in others)


def table(results: dict[str, Result]) -> str:
    header = ["Case", OURS, *RIVALS, *(f"÷ {rival}" for rival in RIVALS), "Other routes"]
    body = (cells(name, results[name], shares) for name, shares in rival_shares(results).items())
    rows = [header, ["---"] * len(header), *body]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)
