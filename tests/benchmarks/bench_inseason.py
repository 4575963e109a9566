"""A week's whole update, against multi-start scipy fits of just its curves on the same folds; and
the scoring of the seine history, against the first release on the same seasons."""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import numpy as np

from forecasting import bundled_dataset
from forecasting.inseason import Season, history_from
from forecasting.inseason.examples import simulated_example, sse_seine
from forecasting.inseason.fitting import select
from forecasting.inseason.models import MODELS, PAPER_FORMS
from tests.benchmarks.timing import Result, seconds, slow_down, speed_up
from tests.support import scipy_fits
from tests.support.server import ROOT

WEEK = 31
RELEASE = "3c26af2"
# Both releases run this in a process of their own, so that neither finds its fits cached.
SCORE = """
import sys, time
import pandas as pd
from forecasting.dataset import Dataset, Source, Table
from forecasting.inseason import history_from, skill
frames = {name: pd.read_csv(f"{sys.argv[1]}/{name}.csv") for name in ("weekly", "seasons")}
tables = {name: Table.of(name, frame, Source("uploaded")) for name, frame in frames.items()}
history = history_from(Dataset(tables), "SSE")
start = time.perf_counter()
table = skill.skill_table(skill.all_records(history, skill.scored_weeks(history), False))
print(time.perf_counter() - start, table.frame["Week"].nunique(), table.frame["Seasons"].max())
"""


def compare(what, history, year):
    season = Season(history, year)
    models = [m for m in season.forecast(WEEK).models if m.removesuffix("-sex") in PAPER_FORMS]
    cases = [(MODELS[m], *select(MODELS[m], season.week_data(WEEK))[::2]) for m in models]
    start = time.perf_counter()
    theirs = np.concatenate([scipy_fits.sums_of_squares(*case) for case in cases])
    elapsed = time.perf_counter() - start
    ours = np.concatenate([model.fit(data, folds).sum_of_squares for model, data, folds in cases])
    fresh = [Season(history, year) for _ in range(3)]
    for each in fresh:
        each.forecast(WEEK - 1)  # as on the slider, the season's preseason prior is already made
    update = seconds(lambda: fresh.pop().forecast(WEEK).distribution.interval(), len(fresh))
    yield speed_up(f"{what}, {len(ours)} fits", update, elapsed, 10)
    worst = float(np.max(ours / theirs))
    yield Result(
        f"{what}, worst sum of squares", f"{worst:.6f} of scipy's", "≤ 1", worst < 1 + 1e-6
    )


def scoring(code, tables):
    """Seconds, weeks and seasons."""
    done = subprocess.run(
        [sys.executable, "-c", SCORE, tables],
        cwd=code,
        env=os.environ | {"PYTHONPATH": str(code)},
        stdout=subprocess.PIPE,
        check=True,
    )
    return [float(figure) for figure in done.stdout.split()]


def against_the_release():
    seine = sse_seine()
    weekly = seine.frame("weekly")
    # The release knows no seine catch, so both are given the CPUE worked out.
    cpue = (weekly["seine_catch"].fillna(weekly["catch"]) / weekly["effort"]).fillna(0)
    packed = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, capture_output=True, check=True)
    with tempfile.TemporaryDirectory() as folder:
        with tarfile.open(fileobj=io.BytesIO(packed.stdout)) as archive:
            archive.extractall(folder, filter="data")
        weekly = weekly[["year", "region", "week", "catch"]].assign(cpue=cpue)
        weekly.to_csv(Path(folder, "weekly.csv"), index=False)
        seine.frame("seasons").to_csv(Path(folder, "seasons.csv"), index=False)
        ours, theirs = (scoring(code, folder) for code in (ROOT, folder))
    assert ours[2] == theirs[2] == 30
    what = f"scoring 30 seasons, {ours[1]:.0f} weeks against {theirs[1]:.0f} in {RELEASE}"
    yield slow_down(what, ours[0], theirs[0], 0.33)


def run():
    yield from against_the_release()
    yield from compare("2019 harvest", history_from(bundled_dataset()), 2019)
    yield from compare("simulated run", history_from(simulated_example(), target="run"), 2125)
