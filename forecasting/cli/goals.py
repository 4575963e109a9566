"""`pinkcast goals`."""

import argparse
from contextlib import suppress
from typing import Any

from forecasting.cli import files, options
from forecasting.cli.report import Commands, Report
from forecasting.dataset import Dataset
from forecasting.errors import Unavailable
from forecasting.fishery import PLACES, REGIONS
from forecasting.goals.chances import GoalChance, GoalChances
from forecasting.goals.forecast import checked_risk, inseason_chances, preseason_chances
from forecasting.goals.replay import record_sentence, record_table, subregion_records
from forecasting.inputs.kinds import ANNUAL_KINDS, WEEKLY_KINDS
from forecasting.inseason.outlook import default_week
from forecasting.inseason.season import Season, Settings
from forecasting.phrasing import joined, week_dates
from forecasting.preseason.forecaster import Forecaster
from forecasting.report_table import ReportTable


def register(commands: Commands) -> None:
    parser = commands.add_parser("goals", help="each subregion's chances of meeting its goal")
    parser.add_argument("files", nargs="*", metavar="FILE", help="weeks, annual figures or goals")
    parser.add_argument("--year", type=options.year, help="default: this season, or the next")
    parser.add_argument("--week", type=int, help="statistical week; default: the latest, if any")
    options.add_risk(parser)
    options.add_unreported(parser)
    parser.add_argument("--record", action="store_true", help="add the record in past seasons")
    options.add_earlier_only(parser)
    options.add_bundled(parser)
    options.add_choices(parser)
    parser.set_defaults(run=run)


def _seasons(dataset: Dataset, year: int, settings: Settings) -> dict[str, Season]:
    """Those of the regions that have weekly figures in this year."""
    found = {}
    for region in REGIONS:
        with suppress(Unavailable):
            found[region] = settings.runs(dataset, region, year)
    return found


def _default_year(dataset: Dataset, settings: Settings, has_week: bool) -> int:
    latest = int(max(dataset.frame("weekly")["year"], default=0))
    in_progress = any(not each.finished for each in _seasons(dataset, latest, settings).values())
    return latest if in_progress or has_week else Forecaster(dataset).latest_year


def _chances(arguments: argparse.Namespace, dataset: Dataset, settings: Settings) -> GoalChances:
    week, risk = arguments.week, checked_risk(arguments.risk / 100)
    year = arguments.year or _default_year(dataset, settings, week is not None)
    if week is None:
        week = max(map(default_week, _seasons(dataset, year, settings).values()), default=None)
    if week is None:
        return preseason_chances(dataset, year)
    return inseason_chances(dataset, year, week, risk, settings)


def _as_json(each: GoalChance) -> dict[str, Any]:
    return {
        "region": each.region,
        "goal": {"lower": each.goal.lower, "upper": each.goal.upper},
        "below": each.below,
        "inside": each.inside,
        "above": each.above,
        "surplus": each.surplus,
        "surplus_if_harder": each.surplus_if_harder,
    }


def run(arguments: argparse.Namespace) -> Report:
    defaults = {"year": str(arguments.year)} if arguments.year else {}
    kinds = (*WEEKLY_KINDS, *ANNUAL_KINDS, "goals")
    dataset, notices = files.with_files(arguments.files, kinds, arguments, defaults)
    settings = Settings(arguments.earlier_only, arguments.unreported / 100)
    chances = _chances(arguments, dataset, settings)
    year, week = chances.year, chances.week
    payload: dict[str, Any] = {
        "year": year,
        "week": week,
        "subregions": [_as_json(each) for each in chances.places],
        "sums": [_as_json(each) for each in chances.sums],
        "warnings": list(chances.warnings),
    }
    when = f"after week {week} ({week_dates(year, week)})" if week else "before the season"
    blocks: list[str | ReportTable] = [
        f"Escapement goals in {year}, {when}\n{chances.sentence()}",
        chances.chance_table(),
        chances.surplus_table() or "",
        joined(chances.surplus_sentence(), chances.surplus_meaning(), *chances.notes),
        chances.goal_sources(),
    ]
    if arguments.record:
        records = subregion_records(dataset, arguments.risk / 100, settings)
        keys = ("region", "weeks_with_surplus", "missed", "released", "brier", "usual_brier")
        payload["record"] = [{key: getattr(each, key) for key in keys} for each in records]
        names = [PLACES[each.region].short_name for each in records]
        blocks += [record_sentence(records, arguments.earlier_only), record_table(records, names)]
    return Report(payload, blocks, [*notices, *chances.warnings])
