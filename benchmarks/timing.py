"""What the benchmarks share."""

import os
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PUBLIC = Path(os.environ.get("GROWTHLAB_PUBLIC_DATA", ROOT.parent / "shared" / "data" / "public"))


def seconds(work: Callable[[], object], repeats: int = 9) -> float:
    """The median time of one call, after one call to warm up."""
    times = []
    for _ in range(repeats + 1):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return statistics.median(times[1:])


def line(what: str, measured: str, target: str = "") -> None:
    print(f"{what:<50}{measured:>30}   {target and f'target: {target}'}", flush=True)


def public(name: str) -> Path:
    """A third-party data file. Without it the benchmark cannot run."""
    if not (path := PUBLIC / name).exists():
        sys.exit(f"This benchmark needs {name}; see docs/contributing.md.")
    return path
