"""Which publications stand today, and how the earlier ones turned out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from forecasting import phrasing
from forecasting.bulletin import Bulletin
from forecasting.bundled import bundled_dataset
from forecasting.dataset import Dataset
from forecasting.distribution import DEFAULT_LEVEL
from forecasting.fishery import REGIONS
from forecasting.headline import regions_table, where_it_fell
from forecasting.report_table import ReportTable, signed_percent
from forecasting.workspace.publications import Publication, live, publication_table


def current_by_region(publications: Sequence[Publication], target: str) -> dict[str, Publication]:
    """Of Southeast's latest year published, each region's latest week; a correction first."""
    alike = [p for p in live(publications) if p.bulletin.target == target]
    alike = [p for p in alike if p.bulletin.region in REGIONS]
    year = max((each.bulletin.year for each in alike), default=0)
    latest_first = sorted(alike, key=lambda each: -(each.bulletin.week or 0))
    return {p.bulletin.region: p for p in reversed(latest_first) if p.bulletin.year == year}


def standing_table(publications: Sequence[Publication], target: str) -> ReportTable | None:
    """None unless several regions have a publication."""
    if len(current := current_by_region(publications, target)) < 2:
        return None
    bulletins = {region: current[region].bulletin for region in REGIONS if region in current}
    basis = {region: _when_made(each) for region, each in current.items()}
    return regions_table(bulletins, DEFAULT_LEVEL, basis)


def _when_made(publication: Publication) -> str:
    week = publication.bulletin.week
    stage = "Preseason" if week is None else f"After week {week}"
    when = f"{stage}, {phrasing.day(publication.published)}"
    return f"{when}, with warnings or notes" if publication.bulletin.notices else when


def outcome_of(bulletin: Bulletin, office: Dataset) -> float | None:
    """The bundled figures may know it before the saved ones do."""
    return bulletin.outcome(office) or bulletin.outcome(bundled_dataset()) or None


def outcome_table(publications: Sequence[Publication], office: Dataset) -> ReportTable:
    """Every publication beside what then happened."""
    table, bulletins = publication_table(publications), [each.bulletin for each in publications]
    frame, outcomes = table.frame, [outcome_of(each, office) for each in bulletins]
    actual = pd.Series(outcomes, dtype=float)
    at = list(frame).index("Range") + 1
    happened = {
        "What happened (fish)": actual,
        "Error": frame["Forecast (fish)"] / actual - 1,
        "Outcome": [
            where_it_fell(each.year, fish, each.interval).capitalize() if fish else "Not known yet"
            for each, fish in zip(bulletins, outcomes, strict=True)
        ],
    }
    frame = pd.concat([frame.iloc[:, :at], pd.DataFrame(happened), frame.iloc[:, at:]], axis=1)
    return replace(table, frame=frame, formats={**table.formats, "Error": signed_percent})
