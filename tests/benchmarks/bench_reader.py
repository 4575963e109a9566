"""The fish-ticket workbook against pandas with calamine, and at ten times its rows."""

import io
import os
import tracemalloc
from pathlib import Path

import pandas as pd

from forecasting.export import workbook_bytes
from forecasting.inputs import read_bytes
from tests.benchmarks.timing import Result, seconds, slow_down


def peak_memory(content):
    tracemalloc.start()
    read_bytes(content, "tickets.xlsx")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def run():
    if not (folder := os.environ.get("PINKCAST_REFERENCE_DIR")):
        yield Result("skipped", "PINKCAST_REFERENCE_DIR is not set")
        return
    content = Path(folder, "agency/fish_tickets_2014-2024.xlsx").read_bytes()

    def with_pandas():
        return pd.read_excel(io.BytesIO(content), sheet_name=1, engine="calamine")

    def reading(content):
        return seconds(lambda: read_bytes(content, "tickets.xlsx"), 5)

    yield slow_down("read and reduce, against pandas", reading(content), seconds(with_pandas, 5), 2)
    rows = with_pandas()
    once, tenfold = (
        workbook_bytes(
            {"Data": pd.concat(rows.assign(Year=rows["Year"] + 11 * n) for n in range(copies))}
        )
        for copies in (1, 10)
    )
    yield slow_down("time at ten times the rows", reading(tenfold), reading(once), 10)
    growth = peak_memory(tenfold) / peak_memory(once)
    yield Result(
        "Python's peak memory at ten times the rows", f"{growth:.1f}×", "≤ 10×", growth <= 10
    )
