"""Timing, and the row that each benchmark reports."""

import time
from typing import NamedTuple


class Result(NamedTuple):
    what: str
    measured: str
    target: str = ""
    met: bool = True


def seconds(work, repeats=3):
    """The fastest of several runs, which is the least disturbed by other processes."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def speed_up(what, ours, theirs, at_least):
    ratio = theirs / ours
    measured = f"{ratio:,.0f}× faster ({ours * 1e3:,.1f} ms against {theirs * 1e3:,.0f} ms)"
    return Result(what, measured, f"≥ {at_least}×", ratio >= at_least)


def slow_down(what, ours, theirs, at_most):
    ratio = ours / theirs
    measured = f"{ratio:.2f}× ({ours * 1e3:,.0f} ms against {theirs * 1e3:,.0f} ms)"
    return Result(what, measured, f"≤ {at_most}×", ratio <= at_most)
