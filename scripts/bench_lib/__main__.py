"""Times firesteel and its peers in alternating runs, with the same data, Spark and settings."""

import argparse
import math
from pathlib import Path

from . import chart, data, markdown, results
from .cases import CASES, PEERS, Entry, spark_settings
from .measure import Bench
from .programs import SCRATCH
from .results import Result


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    add = parser.add_argument
    add("cases", nargs="*", metavar="CASE", help=f"any of {', '.join(CASES)}")
    add("--peers", default=",".join(PEERS), metavar="LIST", help="some of %(default)s")
    add("--scale", type=float, default=1.0, metavar="N", help="multiplies the rows of each table")
    add("--runs", type=int, metavar="N", help="timed runs of each peer, in place of the case's own")
    add("--warm-ups", type=int, metavar="N", help="runs before those")
    add("--json", type=Path, metavar="FILE", help="also write the results here")
    add("--chart", type=Path, metavar="FILE", help="draw the ratios here, as SVG")
    add("--table", type=Path, metavar="FILE", help="write the times and ratios here, as Markdown")
    add(
        "--from",
        dest="saved",
        type=Path,
        action="append",
        default=[],
        metavar="FILE",
        help="start from what --json wrote, and measure only the cases that are named; "
        "among several files, the last that has a case gives it",
    )
    options = parser.parse_args()
    options.peers = options.peers.split(",")
    for kind, asked, known in (("case", options.cases, CASES), ("peer", options.peers, PEERS)):
        if unknown := [name for name in asked if name not in known]:
            parser.error(
                f"no {kind} is called {', '.join(unknown)}; choose from {', '.join(known)}"
            )
    if (options.runs is not None and options.runs < 1) or (options.warm_ups or 0) < 0:
        parser.error("--runs must be at least 1, and --warm-ups at least 0")
    if not 0 < options.scale < math.inf:
        parser.error("--scale must be above 0")
    for file in filter(None, (options.json, options.chart, options.table)):
        if not file.parent.is_dir():
            parser.error(f"{file.parent} is no folder")
    options.results = {}
    for file in options.saved:
        try:
            options.results |= results.load(file)
        except (OSError, ValueError, LookupError, TypeError, AttributeError) as error:
            parser.error(f"{file} does not hold what --json writes: {error!r}")
    return options


def plan_of(options: argparse.Namespace) -> dict[str, dict[str, Entry]]:
    counts = {"warm_ups": options.warm_ups, "runs": options.runs}
    given = {key: count for key, count in counts.items() if count is not None}
    plan: dict[str, dict[str, Entry]] = {}
    for name in options.cases or ([] if options.saved else CASES):
        for peer, entry in CASES[name].peers.items():
            if peer in options.peers:
                plan.setdefault(name, {})[peer] = entry._replace(**given)
    if not plan and not options.saved:
        raise SystemExit("error: none of those cases has any of those peers")
    return plan


def main() -> None:
    options = parse_options()
    plan = plan_of(options)
    found: dict[str, Result] = options.results

    def publish(name: str) -> None:
        """Writes after each case, so that a failure loses none of the earlier ones."""
        print(*results.report(name, found[name]), sep="\n", flush=True)
        if options.json:
            results.save(found, options.json)
        if options.chart:
            options.chart.write_text(chart.svg(found), encoding="utf-8")
        if options.table:
            options.table.write_text(markdown.table(found), encoding="utf-8")

    for name in CASES:
        if name in found and name not in plan:
            publish(name)

    SCRATCH.mkdir(parents=True, exist_ok=True)
    settings = spark_settings(plan, options.scale)
    with Bench(plan, settings) as bench:
        data.prepare(list(plan), options.scale, settings)
        for name in plan:
            found[name] = bench.measure(name, data.folder_of(name, options.scale))
            publish(name)


main()
