"""Which publications stand today, and how the earlier ones turned out."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from forecasting import phrasing
from forecasting.bulletin import Bulletin
from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset
from forecasting.fishery import REGIONS
from forecasting.provenance import PRELIMINARY, preliminary_years
from forecasting.report_table import ReportTable, signed_percent
from forecasting.workspace.publications import Publication, live, publication_table


def current_by_region(publications: Sequence[Publication], target: str) -> dict[str, Publication]:
    """Of Southeast's latest year published, each region's latest week; a correction first."""
    alike = [p for p in live(publications) if p.bulletin.target == target]
    alike = [p for p in alike if p.bulletin.region in REGIONS]
    year = max((each.bulletin.year for each in alike), default=0)
    latest_first = sorted(alike, key=lambda each: -(each.bulletin.week or 0))
    return {p.bulletin.region: p for p in reversed(latest_first) if p.bulletin.year == year}


def regions_table(publications: Sequence[Publication], target: str) -> ReportTable | None:
    if not (current := current_by_region(publications, target)):
        return None
    rows: list[dict[str, object]] = []
    for region, name in REGIONS.items():
        if not (each := current.get(region)):
            rows.append({"Region": name, "Made": "Not published"})
            continue
        bulletin = each.bulletin
        when = "Preseason" if bulletin.week is None else f"After week {bulletin.week}"
        figures = ["Forecast (fish)", "Lower (fish)", "Upper (fish)"]
        rows.append(
            {
                "Region": name,
                "Made": f"{when}, {phrasing.day(each.published)}",
                **dict(zip(figures, bulletin.interval, strict=True)),
                "Range": bulletin.level,
                "Average past miss": bulletin.past_miss,
                "Warnings and notes": " ".join(bulletin.notices[:1]) or None,
            }
        )
    first = next(iter(current.values())).bulletin
    return ReportTable(
        f"The {first.year} {first.quantity} by region",
        pd.DataFrame(rows).dropna(axis=1, how="all"),
        dict.fromkeys(["Range", "Average past miss"], phrasing.percent),
    )


def _outcome(bulletin: Bulletin, dataset: Dataset) -> tuple[float, str]:
    """What happened, NaN until it is known, and where that fell."""
    fish = bulletin.outcome(dataset) or bulletin.outcome(bundled_dataset()) or math.nan
    if not fish > 0:
        return math.nan, "not known yet"
    _, lower, upper = bulletin.interval
    side = "below" if fish < lower else "above" if fish > upper else "inside"
    early = f" ({PRELIMINARY})" * bool(preliminary_years({bulletin.year: fish}))
    return fish, f"{side} the range{early}"


def what_happened(bulletin: Bulletin, dataset: Dataset) -> str:
    fish, place = _outcome(bulletin, dataset)
    if math.isnan(fish):
        return ""
    return (
        f"That season is over. The {bulletin.year} {bulletin.quantity} was "
        f"{phrasing.count(fish)} fish, {place}."
    )


def outcome_table(publications: Sequence[Publication], dataset: Dataset) -> ReportTable:
    """Every publication beside what then happened."""
    table = publication_table(publications)
    frame, outcomes = table.frame, [_outcome(each.bulletin, dataset) for each in publications]
    actual = pd.Series([fish for fish, _ in outcomes], dtype=float)
    at = list(frame).index("Range") + 1
    happened = {
        "What happened (fish)": actual,
        "Error": frame["Forecast (fish)"] / actual - 1,
        "Outcome": [phrasing.capitalised(place) for _, place in outcomes],
    }
    frame = pd.concat([frame.iloc[:, :at], pd.DataFrame(happened), frame.iloc[:, at:]], axis=1)
    return replace(table, frame=frame, formats={**table.formats, "Error": signed_percent})
