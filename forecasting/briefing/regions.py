"""The briefing's regions: published forecasts where there are any, and the rest labelled."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from forecasting import phrasing
from forecasting.briefing.outline import Section
from forecasting.briefing.sections import Item
from forecasting.charts.comparison import interval_chart
from forecasting.dataset import Dataset
from forecasting.fishery import REGIONS
from forecasting.headline import regions_table
from forecasting.preseason.regions import NO_SUM, Regions
from forecasting.provenance import data_note

_TITLE = "The regions, preseason"


def section(
    dataset: Dataset, headline: Item, published: Mapping[str, Item], dated: str, superseded: bool
) -> Section:
    """`published` are by region, for the headline's year. `dated` says that this year is over."""
    lead = headline.bulletin
    regions = Regions.like(lead, dataset, (each.bulletin for each in published.values()))
    known = {**published, lead.region: headline}
    items = {region: known.get(region, Item(each)) for region, each in regions.bulletins.items()}
    warnings = [*filter(None, [dated]), *regions.warnings()]
    intervals = {r: each.bulletin.distribution.interval(lead.level) for r, each in items.items()}
    mixed = len({bool(each.publication) for each in items.values()}) > 1
    marks = {r: " (not published)" * (mixed and not each.publication) for r, each in items.items()}
    figures = [
        f"{phrasing.count(each.centre)} in {REGIONS[r]}{marks[r]}" for r, each in intervals.items()
    ]
    rows = [(REGIONS[region] + marks[region], each) for region, each in intervals.items()]
    basis = {r: "Published" if each.publication else "Computed now" for r, each in items.items()}
    table = regions_table(regions.bulletins, lead.level, basis)
    start = "Before the season, the" if superseded else "The"
    verb = "was" if dated or superseded else "is"
    return Section(
        _TITLE,
        f"{start} {lead.year} {lead.quantity} {verb} forecast at {phrasing.listed(figures)}.",
        [*_bases(items, headline), NO_SUM],
        charts=[replace(interval_chart(rows, lead.quantity, lead.level), height=150)],
        tables=[table],
        small_print=[f"Forecasts computed now rest on: {data_note(dataset, ['survey', 'returns'])}"]
        * (not all(each.publication for each in items.values())),
        sheets={"Regions": table.frame},
        warnings=warnings,
        table_points=[_table_point(items)],
    )


def _bases(items: Mapping[str, Item], headline: Item) -> list[str]:
    """Whatever sets a region's figure apart from the headline's."""
    computed = [REGIONS[region] for region, each in items.items() if not each.publication]
    if len(computed) == len(items):
        return [headline.status]
    lines = []
    for region, item in items.items():
        if item.publication:
            own = item.bulletin.settings.get("model") != headline.bulletin.settings.get("model")
            other = f" Its model is not the headline's. {item.bulletin.method_in_words}" * own
            lines.append(f"{REGIONS[region]}: {item.publication.status()}{other}")
    if computed:
        lines.append(
            f"{phrasing.listed(computed)}: not published, but computed from the data in use now, "
            "which may differ from the data behind a published figure."
        )
    return lines


def _table_point(items: Mapping[str, Item]) -> str:
    misses = [
        f"{phrasing.percent(miss)} in {REGIONS[region]}"
        for region, each in items.items()
        if (miss := each.bulletin.past_miss) is not None
    ]
    if not misses:
        return "Each region has its own forecast and range."
    return f"On past years, the average miss was {phrasing.listed(misses)}."
