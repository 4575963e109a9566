"""Monthly or annual climate series, reduced to one figure per brood year."""

from __future__ import annotations

import re
from collections.abc import Sequence

import pandas as pd

from forecasting.climate import COVARIATES, brood_year_anomalies
from forecasting.errors import InputError
from forecasting.inputs import cells, checks, headers
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.rows import Rows
from forecasting.inputs.updates import Update
from forecasting.inputs.when_and_where import dates
from forecasting.phrasing import listed

_YEARS = {
    "brood_year": r"(brood|parent)y(ea)?r",
    "survey_year": headers.SURVEY_YEAR,
    "return_year": headers.RETURN_YEAR,
    "year": headers.YEAR,
}
_ROLES = {**_YEARS, "month": headers.MONTH, "date": r"date|time"}
_YEARS_AFTER_BROOD = {"brood_year": 0, "survey_year": 1, "return_year": 2}
# Divisions 11 and 12 stand in for Juneau and Annette Island.
_SERIES = {
    "sst": r"sst|sea ?(surface|temp)",
    "air": r"\bair|juneau|annette|\bdiv ?1[12]",
    "upwelling": r"upwell|bakun|^ui \d",
    "scales": r"\bscales?\b",
    "pdo": r"\bpdo\b",
    "npi": r"\bnpi?\b",
    "oni": r"\boni\b(?! anomaly)",
}
_OTHER_CLIMATE = r"anomal|temp|enso|\bmei\b|npgo"
_UNNAMED = ("value", "anomaly", "index", "mean")
_SENTINELS = (-9999, -999, -999.9, -99.99, -99.9, 99.99, 999, 9999)


def _words(text: str) -> str:
    return re.sub(r"[\W_]+", " ", text.lower())


def _series_in(text: str) -> str | None:
    return next((name for name, form in _SERIES.items() if re.search(form, _words(text))), None)


def _is_climate(header: Sequence[str]) -> bool:
    roles = headers.match_roles(header, _ROLES)
    named = any(_series_in(text) or re.search(_OTHER_CLIMATE, _words(text)) for text in header)
    yearly = any(role in roles for role in _YEARS)
    across = sum(text.isalpha() and bool(cells.month(text)) for text in header) == 12
    return (yearly and ("month" in roles or across or named)) or ("date" in roles and named)


def _read(rows: Rows) -> list[Update]:
    year_role = next((role for role in _YEARS if role in rows), "date")
    if year_role == "date" or ("date" in rows and "month" not in rows):
        when = dates(rows)
        rows.refuse(when.isna(), "date", "is not a date", "Fill it in.")
        keys = {
            "year": when.map(lambda each: each.year),
            "month": when.map(lambda each: each.month),
        }
    else:
        keys = {"year": rows.years(year_role)}
        if "month" in rows:
            keys["month"] = rows.parsed("month", cells.month, "a month").astype("int64")
    values = {role: _values(rows, role) for role in rows.other_numeric_columns()}
    if not values:
        raise InputError(f"{rows.account.name} has no column of numbers beside its dates.")
    frame = checks.one_row_each(rows, rows.frame(**keys, **values), list(keys), year_role)
    rows.span = int(frame["year"].min()), int(frame["year"].max())
    months = {role: cells.month(rows.label(role)) for role in values if rows.label(role).isalpha()}
    if "month" not in keys and len(set(months.values()) - {None}) == 12:
        across = frame.melt("year", [role for role in months if months[role]], "month")
        monthly = across.assign(month=across["month"].map(months))
        return _monthly(rows, monthly.rename(columns={"value": _name_from_file(rows, "value")}))
    series = _combined(rows, frame[list(values)])
    if "month" in keys:
        return _monthly(rows, frame[list(keys)].join(series))
    if year_role == "year":
        year_role = rows.account.settle(
            "years",
            f"What kind of year is column {rows.label('year')}?",
            {role: role.replace("_", " ") for role in _YEARS_AFTER_BROOD},
            "survey_year",
            f"Column {rows.label('year')} is read as the year that the juveniles went to sea.",
        )
    annual = series.assign(brood_year=frame["year"] - _YEARS_AFTER_BROOD[year_role])
    options = {"columns": "replace those series", "known": "add to those series"}
    mode = rows.account.settle(
        "mode", "What should it do?", options, "columns" if len(annual) >= 5 else "known"
    )
    return [Update("climate", annual, "columns" if mode == "columns" else "known")]


def _values(rows: Rows, role: str) -> pd.Series[float]:
    values = rows.numbers(role)
    rows.changed(values.isin(_SENTINELS), f"column {rows.label(role)} has a code for 'missing'.")
    values = values.mask(values.isin(_SENTINELS))
    checks.flag_unknown(rows, role, values)
    named = rows.unit(role)
    temperature = _series_in(rows.label(role)) in ("air", "sst")
    if named == "f" or (temperature and named != "c" and values.mean() > 25):
        rows.account.units[role] = "°F"
        rows.account.note(f"Column {rows.label(role)} is in °F, and was converted to °C.")
        return (values - 32 * (values.mean() > 10)) * 5 / 9  # an anomaly has no offset
    if temperature:
        rows.account.units[role] = "°C"
        rows.refuse(
            values > 28, role, "looks like °F in a column of °C", "Use one unit throughout."
        )
    return values


def _name_from_file(rows: Rows, header: str) -> str:
    """For a column headed only 'value' or 'anomaly'."""
    told = _series_in(rows.title) or _series_in(rows.account.name)
    options = {**COVARIATES, "oni": "Oceanic Niño Index", "other": "another series"}
    saying = f"Nothing says which series column {header} is, so it keeps that name." * (not told)
    name = rows.account.settle("series", "Which series is it?", options, told or "other", saying)
    return header if name == "other" else name


def _combined(rows: Rows, values: pd.DataFrame) -> pd.DataFrame:
    """Columns under the names that the models use; several sites of one series are averaged."""
    groups: dict[str, list[str]] = {}
    for role in values.columns:
        header = rows.label(role)
        if headers.squash(header) in _UNNAMED:
            name = _name_from_file(rows, header)
            name = f"{name}_{header}" if name in groups else name
        else:
            # A series converted to °C must not keep a name that says °F.
            name = _series_in(header) or re.sub(r"(?i)[ _(]+(°|deg)? ?f\)?$", "", header)
        groups.setdefault(f"{name}_2" if name in _ROLES else name, []).append(role)
    for name, roles in groups.items():
        if len(roles) > 1:
            rows.account.note(f"The series {name} is the mean of {listed(map(rows.label, roles))}.")
    return pd.DataFrame(
        {name: values[roles].mean(axis=1, skipna=False) for name, roles in groups.items()}
    )


def _monthly(rows: Rows, monthly: pd.DataFrame) -> list[Update]:
    anomalies = brood_year_anomalies(monthly)
    if anomalies.empty:
        raise InputError(
            f"{rows.account.name} has no full year from September to August, which a brood "
            "year's anomaly needs. Upload the whole series."
        )
    first, last = anomalies["brood_year"].iloc[[0, -1]]
    rows.account.note(
        f"Reduced to September–August anomalies for brood years {first}–{last}. These replace "
        "the whole of each series, since anomalies from two files have different baselines."
    )
    return [Update("climate", anomalies, "columns")]


CLIMATE = Kind(
    "climate",
    "Climate series",
    _ROLES,
    [("year", "brood_year", "survey_year", "return_year", "date")],
    _read,
    never=(headers.WEEK, headers.DISTRICT),
    header_test=_is_climate,
    other_columns="climate series",
)
