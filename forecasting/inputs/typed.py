"""Figures typed on a page. They pass through the one reader, so they meet the same checks."""

import re
from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from forecasting.dataset import Table
from forecasting.errors import InputError
from forecasting.export import csv_bytes
from forecasting.inputs.reader import read_bytes
from forecasting.inputs.reading import Reading
from forecasting.inputs.updates import Update
from forecasting.schema import TABLES

_KIND_OF_TABLE = {"sex_ratios": "sex_samples"}
_HEADERS = {
    "returns": {column: f"{column} (fish)" for column in TABLES["returns"].columns},
    "official": {
        "forecast": "official_forecast (fish)",
        "lower": "lower (fish)",
        "upper": "upper (fish)",
    },
    "weekly": {"catch": "catch (fish)", "cumulative_catch": "cumulative_catch (fish)"},
    "seasons": {"harvest": "final_harvest (fish)", "run": "final_run (fish)"},
    "escapement": {"escapement": "escapement (fish)"},
}


def as_file(table: Table) -> pd.DataFrame:
    """A table under headers that the reader takes back unchanged."""
    return table.frame.rename(columns=_HEADERS.get(table.name, {}))


def _read(frame: pd.DataFrame, name: str, kind: str) -> Reading:
    settled = {"kind": kind, "cumulative:catch": "weekly", "cumulative:cpue": "weekly"}
    return read_bytes(csv_bytes(frame), name, defaults=settled | {"cumulative:effort": "weekly"})


def read_edited(table: str, frame: pd.DataFrame) -> Reading:
    """An edited copy of `as_file`, which replaces its whole table."""
    reading = _read(frame, "your edit", _KIND_OF_TABLE.get(table, table))
    edited = next(update.frame for update in reading.updates if update.name == table)
    others = (update for update in reading.updates if update.name != table)
    return replace(reading, updates=(Update(table, edited, "table"), *others))


def read_new_year(
    year: int,
    harvest_millions: float | None,
    survey: Mapping[str, float | str | None],
    hauls: Reading | None = None,
    *,
    has_index: bool = False,
) -> list[Reading]:
    """One year's harvest and that summer's survey. Typed figures go over those from the hauls.

    With `has_index`, the year's index is in use already, so a late figure may come alone.
    """
    name, readings = f"{year} figures", []
    if hauls:
        if year not in hauls.updates[0].frame["survey_year"].to_numpy():
            raise InputError(f"{hauls.name} has no hauls from {year}. Check the year and the file.")
        readings.append(hauls)
    elif survey.get("juvenile_index") is None and not has_index:
        raise InputError(f"Give the {year} juvenile index, or a haul file to compute it from.")
    if given := {column: value for column, value in survey.items() if value not in (None, "")}:
        row = {"survey_year": year, "juvenile_index": None, **given}
        readings.append(_read(pd.DataFrame([row]), name, "survey"))
    if harvest_millions is not None:
        if harvest_millions <= 0:
            raise InputError("The harvest must be above zero. Leave it empty if it is unknown.")
        row = {"return_year": year, "seak_harvest (millions)": harvest_millions}
        readings.append(_read(pd.DataFrame([row]), name, "returns"))
    if not readings:
        raise InputError(f"Type at least one figure for {year}.")
    return readings


def read_week(year: int, region: str, week: int, figures: Mapping[str, float | None]) -> Reading:
    """One week's row; `figures` are keyed by a weekly table's headers."""
    given = {header: value for header, value in figures.items() if value is not None}
    if not set(given) - {"sample_size"}:
        raise InputError("Type the week's catch, or at least one other figure.")
    row = {"year": year, "region": region, "week": week, **given}
    return _read(pd.DataFrame([row]), f"typed week {week}", "weekly")


def read_series(stock: str, frame: pd.DataFrame) -> Reading:
    """Typed `year` and `escapement` columns."""
    return _read(frame.dropna(how="all").assign(stock=stock), "typed series", "escapement")


def read_counts(text: str) -> list[float]:
    """Numbers of fish with spaces between them: '3,000, 3500; 4,000'."""
    counts = []
    for word in re.findall(r"[^\s;]+", text.replace(", ", " ").rstrip(",")):
        plain = re.fullmatch(r"(\d{1,3}(,\d{3}){1,3}|\d{1,12})(\.\d+)?", word, re.ASCII)
        if not plain or not (count := float(word.replace(",", ""))):
            raise InputError(f"'{word}' is not a number of fish. Write them as 3,000 3,500 4,000.")
        counts.append(count)
    return counts
