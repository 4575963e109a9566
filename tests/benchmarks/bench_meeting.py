"""Thirty visitors at once on a shared server, each with a private upload, changing controls."""

import random
import re
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil

from tests.benchmarks.timing import Result
from tests.support.server import pinkcast, serving
from tests.support.wire import WireVisitor, connected

VISITORS, SECONDS = 30, 120
PAUSE = (1, 3)
SLIDERS = {
    "preseason": "Harvest, slider",
    "inseason": "Through week",
    "compare": "Years to score",
    "risk": "Threshold, slider",
    "planning": None,
}


def upload(visitor, number):
    """A stock under the visitor's own name, and a week of their own that they must refit for."""
    counts = "".join(
        f"{2000 + year},{500 + 37 * ((year + number) * 7 % 11)}\n" for year in range(22)
    )
    weeks = f"Year,Region,Week,Catch\n2024,SSE,29,{500_000 + number}\n"
    for cells in (f"Year,Private Creek {number:02}\n{counts}", weeks):
        visitor.open("data")
        box = "Cells copied from a spreadsheet, with their header"
        visitor.submit_in_popover("Paste cells", box, cells, "Read the cells")


def attend(server, number, until):
    dice, times, seen = random.Random(number), [], set()
    time.sleep(dice.uniform(0, 10))
    with connected(server) as socket:
        visitor = WireVisitor(socket)
        upload(visitor, number)
        page = "risk"
        while time.monotonic() < until:
            times.append(visitor.open(page))
            for _ in range(4):
                seen.update(re.findall(rb"Private Creek (\d\d)", visitor.received))
                time.sleep(dice.uniform(*PAUSE))
                if SLIDERS[page]:
                    times.append(visitor.slide(SLIDERS[page], dice.uniform(0.1, 0.8)))
                else:
                    times.append(
                        visitor.type_number("Your share of the harvest (%)", dice.randint(1, 40))
                    )
            page = dice.choice(list(SLIDERS))
        return times, visitor.errors, {int(each) for each in seen} == {number}


def run():
    with tempfile.TemporaryDirectory() as home, serving(pinkcast("--shared"), home) as server:
        with connected(server) as socket:
            for page in SLIDERS:
                WireVisitor(socket).open(page)
        process, memory, until = psutil.Process(server.process.pid), [], time.monotonic() + SECONDS
        with ThreadPoolExecutor(VISITORS) as pool:
            visits = [pool.submit(attend, server, number, until) for number in range(VISITORS)]
            while time.monotonic() < until:
                memory.append(process.memory_info().rss / 2**20)
                time.sleep(1)
            times, errors, private = zip(*(visit.result() for visit in visits), strict=True)
        failures = sum(map(len, errors)) + server.output().count("Traceback")
    responses = np.concatenate(times)
    median, slow = np.percentile(responses, [50, 95]) * 1e3
    yield Result(
        f"{len(responses):,} responses", f"median {median:,.0f} ms, 95th percentile {slow:,.0f} ms"
    )
    yield Result("errors", str(failures), "none", not failures)
    yield Result(
        "visitors who saw their own upload and no other", str(sum(private)), "all", all(private)
    )
    third, last = (max(part) for part in np.array_split(memory, 4)[2:])
    yield Result("peak memory", f"{max(memory):,.0f} MB", "< 1,024 MB", max(memory) < 1024)
    yield Result(
        "its growth in the last quarter", f"{last / third - 1:+.1%}", "< 5%", last < 1.05 * third
    )
