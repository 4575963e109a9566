"""The layout of every table that models read. Saved workspaces store these names.

Abundances are numbers of fish, shares are fractions and temperatures are °C. A table always has
its key columns, unique and sorted; any other column may be absent. Unknown is NaN, never zero.
"""

from dataclasses import dataclass, replace

from forecasting.climate import covariate_name

SST_AREAS = {
    "chatham": "Chatham Strait",
    "icy_strait": "Icy Strait",
    "nseak": "northern Southeast",
    "seak": "Southeast",
}
SST_MONTHS = {"may": "May", "mjj": "May–July", "amj": "April–June", "amjj": "April–July"}

# In the order of Miller's models m3 to m18.
SATELLITE_TEMPERATURES = {
    f"{area}_sst_{months}": f"{area_name} sea temperature, {months_name}"
    for area, area_name in SST_AREAS.items()
    for months, months_name in SST_MONTHS.items()
}
TEMPERATURES = {
    "isti_mjj": "Icy Strait survey temperature, May–July",
    "isti_jj": "Icy Strait survey temperature, June–July",
    **SATELLITE_TEMPERATURES,
}
PREDICTOR_NAMES = {
    "juvenile_index": "juvenile index",
    # Both are uncalibrated, and the agency has given them one header: the year's largest haul
    # through its 2026 forecast, and the larger monthly mean since.
    "raw_index": "raw juvenile index",
    "raw_mean_index": "uncalibrated mean index",
    "vessel": "survey vessel",
    **TEMPERATURES,
}

# Predictors that models find beside the survey's own columns.
PARENT_YEAR, CLIMATE_PREFIX = "parent_year", "climate."
TEXT_COLUMNS = frozenset({"vessel", "region", "stock", "effort_unit", "fishery"})


@dataclass(frozen=True)
class TableSpec:
    """`keys` identify a row. `open_ended` tables also take numeric columns of any other name."""

    title: str
    keys: tuple[str, ...]
    columns: tuple[str, ...]
    year_column: str
    open_ended: bool = False


TABLES = {
    # The fish surveyed in one year are harvested in the next; harvests are in `returns`.
    "survey": TableSpec(
        "Juvenile survey", ("survey_year",), tuple(PREDICTOR_NAMES), "survey_year", open_ended=True
    ),
    "returns": TableSpec(
        "Harvest and escapement",
        ("return_year",),
        tuple(
            f"{region}_{quantity}"
            for quantity in ("harvest", "escapement_index")
            for region in ("seak", "sse", "nse", "nsei", "nseo")
        ),
        "return_year",
    ),
    # They are of the harvest, but for another fishery's that have `of_run` set to 1.
    "official": TableSpec(
        "Official forecasts",
        ("return_year",),
        ("forecast", "lower", "upper", "of_run"),
        "return_year",
    ),
    # `haul` counts from 1 within a month; `calibration` is the vessel's coefficient.
    "hauls": TableSpec(
        "Trawl hauls",
        ("survey_year", "month", "haul"),
        ("vessel", "minutes", "catch", "calibration"),
        "survey_year",
    ),
    # Means of monthly anomalies from September of the brood year to the next August.
    "climate": TableSpec(
        "Climate anomalies",
        ("brood_year",),
        ("air", "sst", "upwelling", "pdo", "npi", "scales"),
        "brood_year",
        open_ended=True,
    ),
    # A closed week is 0; an unreported one is absent. A cumulative figure is kept as it came,
    # because it also counts weeks that its file may not list. `days_reported` is given only
    # where a week's records lack days. `seine_catch` is the part of the catch that `effort` took,
    # where that is not all of it. `effort_unit` is "boat-hours", "boat-days" or unstated.
    # `counted` is 1 where the fish were counted past a weir or tower, and not caught.
    "weekly": TableSpec(
        "Weekly catch",
        ("year", "region", "week"),
        (
            "catch",
            "cumulative_catch",
            "days_reported",
            "counted",
            "effort",
            "effort_unit",
            "seine_catch",
            "cpue",
            "cumulative_cpue",
            "male_share",
            "sampled",
        ),
        "year",
    ),
    "sex_ratios": TableSpec(
        "Weekly sex ratios", ("year", "district", "week"), ("male_share", "sampled"), "year"
    ),
    # Final figures that came with a weekly table.
    "seasons": TableSpec("Season totals", ("year", "region"), ("harvest", "run"), "year"),
    # `days_missing` is given only for a season summed from daily counts that lack days.
    "escapement": TableSpec(
        "Escapement series", ("stock", "year"), ("escapement", "days_missing"), "year"
    ),
    # An office's own goals, in the escapement index. A region's latest row is the one in force.
    "goals": TableSpec(
        "Escapement goals", ("region", "year_set"), ("lower_goal", "upper_goal"), "year_set"
    ),
    # Another fishery's years. Its escapement is in fish, and so adds to the harvest as it is.
    "annual": TableSpec(
        "Annual figures",
        ("return_year",),
        ("harvest", "run", "escapement", "pounds_per_fish"),
        "return_year",
    ),
    # Another fishery's own predictors, each under the return year that it forecasts.
    "predictors": TableSpec("Predictors", ("return_year",), (), "return_year", open_ended=True),
}

# The tables that another fishery can have, and those that keep them beside Southeast's.
KEPT_AS = {
    name: f"fishery_{name}"
    for name in (
        "annual",
        "predictors",
        "official",
        "weekly",
        "seasons",
        "sex_ratios",
        "escapement",
    )
}
TABLES |= {
    kept: replace(
        TABLES[name],
        title=f"Other fisheries: {TABLES[name].title.lower().replace('official', 'past')}",
        keys=("fishery", *TABLES[name].keys),
    )
    for name, kept in KEPT_AS.items()
}

# The annual tables, and how many years before a return year each one's last known row lies.
LAGS = {
    "survey": 1,
    "hauls": 1,
    "returns": 1,
    "climate": 2,
    "official": 0,
    "annual": 1,
    "predictors": 0,
}


def predictor_name(column: str) -> str:
    """A survey column in words; a user's own column keeps its name."""
    if column.startswith(CLIMATE_PREFIX):
        return f"{covariate_name(column.removeprefix(CLIMATE_PREFIX))} anomaly"
    return (
        "log of the parent year" if column == PARENT_YEAR else PREDICTOR_NAMES.get(column, column)
    )
