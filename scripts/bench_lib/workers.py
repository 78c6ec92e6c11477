"""The memory of firesteel's workers, as Linux's /proc gives it."""

import os
import re
import signal
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path


def read(path: Path) -> str:
    """Returns nothing for a process that has ended."""
    try:
        return path.read_text(errors="replace")
    except OSError:
        return ""


def descendants(root: int) -> Iterator[int]:
    children: dict[int, list[int]] = {}
    for status in Path("/proc").glob("[0-9]*/status"):
        if parent := re.search(r"^PPid:\s*(\d+)", read(status), re.MULTILINE):
            children.setdefault(int(parent[1]), []).append(int(status.parent.name))
    waiting = [root]
    while waiting:
        found = children.get(waiting.pop(), [])
        waiting += found
        yield from found


def workers_of(app: int) -> list[int]:
    mark = "FIRESTEEL_RUN_AS_WORKER="
    return [pid for pid in descendants(app) if mark in read(Path(f"/proc/{pid}/environ"))]


def end_workers(app: int) -> None:
    """A worker keeps its peak and its models from case to case, so each case gets new ones."""
    for pid in workers_of(app):
        with suppress(ProcessLookupError):
            os.kill(pid, signal.SIGKILL)
        while Path(f"/proc/{pid}").exists():
            time.sleep(0.05)
        # The JVM notices the exit a moment after it has reaped the process.
        time.sleep(0.05)


def peak_mb(app: int) -> float:
    """The largest resident size that any living worker has had, or 0 if there is none."""
    statuses = "".join(read(Path(f"/proc/{pid}/status")) for pid in workers_of(app))
    return max(map(int, re.findall(r"VmHWM:\s*(\d+) kB", statuses)), default=0) * 1024 / 1e6
