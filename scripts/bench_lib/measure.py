"""Runs the peers of a case in alternation."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from itertools import cycle, permutations
from pathlib import Path

from . import answers, programs, workers
from .cases import CASES, OURS, Entry
from .process import DebugBackend, Process
from .protocol import Answer, Reply, Request
from .results import Result

VARIANTS = {"pyspark-bulk": ("pyspark", "/bulk"), "j4rs": ("embedded", "/j4rs")}
"""Peers that run inside another peer's program, with the suffix that they add to a case's name."""

LAUNCHES = ("start", "attach")
"""Cases in which each run is a new process, timed from outside."""

Ask = Callable[[Request], Reply]


def program_of(name: str, peer: str) -> str:
    if name in LAUNCHES and peer == "pyspark":
        return "pyspark-start"
    return VARIANTS[peer][0] if peer in VARIANTS else peer


def rounds(entries: dict[str, Entry]) -> Iterator[tuple[list[str], bool]]:
    """Yields each round's peers and whether it is timed. A peer's runs are spread evenly."""
    for counts, is_timed in (
        ({peer: entry.warm_ups for peer, entry in entries.items()}, False),
        ({peer: entry.runs for peer, entry in entries.items()}, True),
    ):
        round_count = max(counts.values())
        for index in range(round_count):
            peers = [peer for peer, runs in counts.items() if index * runs % round_count < runs]
            yield peers, is_timed


class Bench(ExitStack):
    """Starts each program when it is first asked, and keeps it warm for the later cases."""

    def __init__(self, plan: dict[str, dict[str, Entry]], settings: dict[str, str]) -> None:
        super().__init__()
        needed = [program_of(name, peer) for name, peers in plan.items() for peer in peers]
        if OURS in plan.get("attach", {}):
            needed.append("backend")
        self.plan = plan
        self.commands = {name: programs.command(name, settings) for name in dict.fromkeys(needed)}
        self.running: dict[str, Process] = {}

    def ask(self, peer: str, request: Request) -> Reply:
        program, suffix = VARIANTS.get(peer, (peer, ""))
        if program not in self.running:
            process = Process(program, self.commands[program])
            self.running[program] = self.enter_context(closing(process))
        return self.running[program].ask(request._replace(case=request.case + suffix))

    def launch(self, peer: str, port: int, request: Request) -> Reply:
        command = self.commands[program_of(request.case, peer)]
        start = time.perf_counter()
        with closing(Process(f"{peer}-{request.case}", command, port)) as process:
            answer = process.ask(request).answer
            return Reply(time.perf_counter() - start, answer)

    def measure(self, name: str, folder: Path) -> Result:
        peers = self.plan[name]
        if OURS in self.running:
            workers.end_workers(self.running[OURS].child.pid)
        if name not in LAUNCHES:
            return self.alternate(name, folder, {peer: partial(self.ask, peer) for peer in peers})
        with ExitStack() as stack:
            port = 0
            if name == "attach" and OURS in peers:
                backend = stack.enter_context(closing(DebugBackend(self.commands["backend"])))
                port = backend.await_port()
            asks: dict[str, Ask] = {peer: partial(self.launch, peer, port) for peer in peers}
            return self.alternate(name, folder, asks)

    def alternate(self, name: str, folder: Path, asks: dict[str, Ask]) -> Result:
        numbers = CASES[name].numbers
        times: dict[str, dict[int, list[float]]] = {p: {n: [] for n in numbers} for p in asks}
        latest: dict[int, dict[str, Answer]] = {number: {} for number in numbers}
        worker_mb = 0.0
        # A JVM goes on compiling and collecting after its run, so the order keeps changing.
        orders = cycle(permutations(asks))
        for peers, is_timed in rounds(self.plan[name]):
            for number in numbers:
                request = Request(name, number, folder)
                for peer in filter(peers.__contains__, next(orders)):
                    seconds, latest[number][peer] = asks[peer](request)
                    if is_timed:
                        times[peer][number].append(seconds)
                answers.check(request, latest[number])
            if OURS in self.running:
                worker_mb = max(worker_mb, workers.peak_mb(self.running[OURS].child.pid))
        return Result.of(times, worker_mb or None)
