"""The purse seine's effort: as a file states it, from boats and hours, or from who landed fish."""

from __future__ import annotations

import re
from typing import Any

import pandas as pd

from forecasting.inputs import cells, headers, measures
from forecasting.inputs.rows import Rows
from forecasting.phrasing import listed

BOAT_HOURS, BOAT_DAYS, UNSTATED = "boat-hours", "boat-days", "unstated"
UNITS = {BOAT_HOURS: BOAT_HOURS, BOAT_DAYS: BOAT_DAYS, UNSTATED: "not stated"}

_BOAT = "(boat|vessel|permit|seiner)"
_OPEN = "(open(ed)?|fished|fishing|opening|period)"
ROLES = {
    "boat_hours": rf"(seine|total)?(effort)?{_BOAT}s?x?(hours|hrs)(effort|fished)?",
    "boat_days": rf"(seine|total)?(effort)?{_BOAT}s?x?days(effort|fished)?",
    "effort": r"(seine|fishing|total)?effort(hours)?",
    "effort_unit": r"effortunits?",
    "boats": (
        rf"(effort|seine|total)?(number|num|no|n|count)?{_BOAT}s(fishing|fished|count)?"
        rf"|{_BOAT}count"
    ),
    "hours": rf"(seine|total|number)?{_OPEN}?(hours|hrs){_OPEN}?|(duration|length)(hours|hrs)",
    "days_open": rf"(seine)?({_OPEN}days|days{_OPEN})",
}
_NUMBER = "(number|num|no|id)"
LANDING_ROLES = {
    "vessel": rf"(vessel)?adfg(vessel)?{_NUMBER}?|(vessel|boat)(adfg)?({_NUMBER}|name)?",
    "permit": rf"(cfec)?permit(serial)?{_NUMBER}?|cfec{_NUMBER}?",
}
GEAR_ROLES = {
    "gear": headers.GEAR,
    "fishery": r"harvest(code(andname)?|name|type)|fishery(type)?",
}
STATED = ("boat_hours", "boat_days", "effort")
_TEST_AND_HATCHERY_CODES = (12, 21, 22, 41, 42, 43)
_NOT_THE_SEINE = (
    r"(?i)test|hatchery|cost.?recovery"
    r"|gill.?net|\b(drift|set).?net|troll|\btraps?\b|beach|non.?seine"
)
# More boats than any salmon fishery has permits; longer than a month.
_MOST = {"boats": 5000, "hours": 31 * 24, "days_open": 31}
_TIME_UNITS = {"hours": BOAT_HOURS, "days_open": BOAT_DAYS}


def _is_seine(text: str) -> bool:
    named = re.search(r"(?i)purse|\bseine|^(ps|se|sn|s ?01[a-z]?)$", text)
    seine = bool(named) or cells.code(text) == 1 or cells.is_missing(text)
    return seine and not re.search(_NOT_THE_SEINE, text)


def _is_another_fishery(text: str) -> bool:
    return cells.code(text) in _TEST_AND_HATCHERY_CODES or bool(re.search(_NOT_THE_SEINE, text))


def commercial_seine(rows: Rows) -> pd.Series[bool]:
    """The rows that no column gives to another gear, or to a test or hatchery fishery."""
    seine = rows.test("gear", _is_seine) if "gear" in rows else pd.Series(True, rows.index)
    return seine & ~rows.test("fishery", _is_another_fishery) if "fishery" in rows else seine


def stated(rows: Rows) -> tuple[pd.Series[float], str] | None:
    """Each row's effort, and the unit. A column of effort goes over boats times hours."""
    role = next((role for role in STATED if role in rows), None)
    product = _boats_times_time(rows, needed=role is None)
    if role is None:
        return product
    for other in (each for each in STATED if each in rows and each != role):
        rows.account.warn(
            f"Column {rows.label(other)} is not used, because the effort is column "
            f"{rows.label(role)} and one history has one unit."
        )
        del rows.columns[other]
    effort = measures.amounts(rows, role)
    unit = unit_of(rows, role)
    rows.account.units[role] = UNITS[unit]
    if product and unit in (product[1], UNSTATED):
        differs = (effort - product[0]).abs() > (0.02 * effort).clip(lower=1)
        if unit == UNSTATED and differs.any():
            return effort, unit
        if odd := rows.where(differs):
            text = f"column {rows.label(role)} is not the boats times the time open; it is used."
            rows.account.warn(text, odd)
        return effort.fillna(product[0]), product[1]
    return effort, unit


def _boats_times_time(rows: Rows, needed: bool) -> tuple[pd.Series[float], str] | None:
    time = next((role for role in _TIME_UNITS if role in rows), None)
    if time is None or "boats" not in rows:
        if needed and (alone := time or "boats" * ("boats" in rows)):
            rows.account.warn(
                f"Column {rows.label(alone)} alone gives no effort. Add a column of "
                f"{'boats' if time else 'hours open'}, or one of boat-hours."
            )
        return None
    boats, open_for = (measures.amounts(rows, role) for role in ("boats", time))
    for role, values in (("boats", boats), (time, open_for)):
        remedy = "Correct it, or leave it empty if it is unknown."
        rows.refuse(values > _MOST[role], role, "is more than a week or an opening has", remedy)
    return (boats * open_for).mask((boats == 0) | (open_for == 0), 0), _TIME_UNITS[time]


def _unit_named(text: str) -> str | None:
    if re.fullmatch(r"(?i)(un|not )stated", text):
        return UNSTATED
    match = re.fullmatch(rf"(?i){_BOAT}s?[ _-]?(?:(hours?|hrs?)|days?)", text)
    return None if match is None else BOAT_HOURS if match[2] else BOAT_DAYS


def unit_of(rows: Rows, role: str) -> str:
    """The unit that the header or a column of units names, else the user's answer."""
    if in_header := re.search(
        rf"{_BOAT}s?x?(?:(hours|hrs)|days)", headers.squash(rows.label(role))
    ):
        return BOAT_HOURS if in_header[2] else BOAT_DAYS
    effort = rows.numbers(role, counts=True, zero_words=("closed",))
    named = None
    if "effort_unit" in rows:
        given = rows.parsed("effort_unit", _unit_named, "boat-hours or boat-days", needed=False)
        given = given[effort > 0].dropna()
        named = given.mode().iloc[0] if len(given) else None
        problem = f"mixes units, which are {listed(sorted(set(given)))} here"
        remedy = "One history has one unit, so put the other unit's seasons in a file of their own."
        rows.refuse(given != named, "effort_unit", problem, remedy)
    question = f"What is the unit of column {rows.label(role)}?"
    saying = f"Column {rows.label(role)} names no unit, such as boat-hours or boat-days."
    silent = named is not None or not effort.count()
    return rows.account.settle(
        "unit:effort", question, UNITS, named or UNSTATED, "" if silent else saying, "note"
    )


def boats_landing(rows: Rows, dates: pd.Series[Any]) -> pd.Series[float] | None:
    """A serial number for each boat and day, so that no vessel or permit number goes further."""
    role = next((role for role in LANDING_ROLES if role in rows), None)
    if role is None:
        return None
    if not dates.count():
        rows.account.warn(f"Column {rows.label(role)} gives no boat-days without a date.")
        return None
    # One boat may be 012345 in a text cell and 12345 in a number cell. 0 and 99999 are no boat.
    boats = rows.text(role).mask(
        rows.test(role, lambda text: re.fullmatch(r"0+|-?9{4,}|#.*[!?]", text))
    )
    boats = boats.map(lambda text: text.upper().lstrip("0"), na_action="ignore")
    rows.account.units[role] = "counted as boat-days, and not kept"
    serials = pd.DataFrame({"boat": boats, "day": dates}).groupby(["boat", "day"]).ngroup()
    return serials.astype(float).reindex(rows.index)


def paired(rows: Rows, records: pd.DataFrame, keys: list[str]) -> pd.DataFrame:
    """Sums of `effort` and `catch` by `keys`, over the records that have both.

    Catch with no effort, or effort with an unknown catch, would bias the CPUE.
    """
    effort, catch = records["effort"], records["catch"]
    no_effort = effort.isna() | ((effort == 0) & (catch > 0))
    if lacking := rows.where(no_effort & (catch > 0)):
        rows.account.note("no effort, so the fish count in the catch but not in the CPUE.", lacking)
    if lacking := rows.where((effort > 0) & catch.isna()):
        rows.account.note("the catch is unknown, so the effort is left out too.", lacking)
    sums = records[["effort", "catch"]].mask(no_effort | catch.isna(), axis=0)
    sums = sums.groupby([records[key] for key in keys]).sum(min_count=1)
    # Idle rows alone do not make a closed week of one that has fish, or may have.
    fished = (catch != 0).groupby([records[key] for key in keys]).any()
    return sums.mask((sums["effort"] == 0) & fished, axis=0).set_axis(
        ["effort", "seine_catch"], axis=1
    )


def with_unit(weekly: pd.DataFrame, unit: str) -> pd.DataFrame:
    """The unit beside each figure of effort. An unstated one is left empty."""
    if unit == UNSTATED:
        return weekly
    return weekly.assign(effort_unit=pd.Series(unit, weekly.index).where(weekly["effort"].notna()))
