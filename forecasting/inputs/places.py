"""Where an annual figure belongs, and whether it is a total, from its labels or its header."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from forecasting.fishery import region_of_district
from forecasting.inputs import headers
from forecasting.inputs.account import listed_briefly
from forecasting.inputs.rows import Rows
from forecasting.inputs.tidying import YEAR_TOTAL
from forecasting.inputs.titled_region import MANAGEMENT_AREAS
from forecasting.inputs.when_and_where import district_named, region_named

LABELS = {
    "region": rf"{headers.REGION}|(management|mgmt)area|areaname",
    "district": headers.DISTRICT,
    "stat_area": rf"{headers.STAT_AREA}|subdistrict",
    "gear": headers.GEAR,
    "fishery": r"harvest(code|name|type|codeandname)|fishery(name|type)?|period",
}
# Places beside the regions. A file's own total is for `ALL_ROWS`, or `UNNAMED` if it has no places.
YAKUTAT, WITH_YAKUTAT, ELSEWHERE = "Yakutat", "with Yakutat", "elsewhere"
UNNAMED, ALL_ROWS = "unnamed", "all rows"
# How much of its place a figure covers.
WHOLE, BLANK, PART, SUBTOTAL = _LEVELS = "whole", "blank", "part", "subtotal"

_TOTAL = r"\b(sub ?|grand )?totals?\b"
_ALL = (
    r"(\b(grand|totals?|all|combined|region|season|annual|sum|gears?|fisheries|districts|areas"
    r"|types)\b ?)+"
)
_NET_OR_TROLL = r"(purse |drift |set |hand |power )*(seine|gill ?net|set ?net|drift ?net|troll)"
_OTHER_GEAR = (
    r"traps?|hatchery|(hatchery )?cost recovery|annette( island\w*)?( res\w+)?|misc\w*|other"
)
_FOUND = ["place", "district", "level"]
YAKUTAT_DISTRICTS = range(181, 193)


def _place_named(text: str) -> str | None:
    """The region in 'Southern totals' or 'NSE subregion', or Yakutat."""
    name = re.sub(rf"{_TOTAL}|\b(sub ?)?region\b|\barea\b", "", headers.words(text)).strip()
    if re.search(r"\b(minus|less|without|excl\w*) yakutat", name):
        return "SEAK"
    if "yakutat" in name:
        return WITH_YAKUTAT if re.search(r"\b(south ?east\w*|se|seak)\b", name) else YAKUTAT
    return region_named(name) if name and name != "all" else None


def _place_of_gear(text: str) -> str | None:
    """SE is the seine. In Southeast Alaska only Yakutat has set gillnets."""
    if re.search(r"\bset ?(gill ?)?net", headers.words(text)):
        return YAKUTAT
    return _place_named(text) if len(text) > 2 else None


def _place_of_district(district: int) -> str:
    other = YAKUTAT if district in YAKUTAT_DISTRICTS else ELSEWHERE
    return region_of_district(district) or other


def level_of(label: str) -> str:
    if not (name := headers.words(label)):
        return BLANK
    one_fishery = len(label) <= 2 or re.search(_NET_OR_TROLL, name)
    if re.fullmatch(_ALL, name) or (_place_named(label) and not one_fishery):
        return WHOLE
    return SUBTOTAL if re.search(_TOTAL, name) else PART


def of_columns(header: Sequence[str], *, districts: bool = True) -> dict[int, dict[str, Any]]:
    """The columns that each hold one gear or one district, with what that says of their fish."""
    names = [re.sub(r" ?\b(harvest|catch|pinks?|fish)\b ?", "", headers.words(h)) for h in header]
    by_gear = any(re.fullmatch(_NET_OR_TROLL, name) for name in names)
    found: dict[int, dict[str, Any]] = {}
    for position, name in enumerate(names):
        if by_gear and re.fullmatch(f"{_NET_OR_TROLL}|{_OTHER_GEAR}", name):
            place = _place_of_gear(name)
            found[position] = {"level": PART} | ({"place": place} if place else {})
        elif districts and re.fullmatch(r"(d|dist|district) ?\d{1,3}|1\d\d", name):
            district = district_named(name) or 0
            found[position] = {"district": district, "place": _place_of_district(district)}
    return found if len(found) > 1 else {}


def of_rows(rows: Rows) -> dict[str, pd.Series[Any]]:
    """Each row's labels, place, district and level. Rows from elsewhere are dropped."""
    roles = [role for role in LABELS if role in rows]
    # As in a pivot table, a label may stand only on the first of the rows that it covers.
    ordered = [role for role in ("return_year", "year", "species", *roles) if role in rows]
    for role in sorted(ordered, key=rows.columns.__getitem__)[:-1]:
        rows.fill_down(role)
    texts = pd.DataFrame({role: rows.text(role).fillna("") for role in roles}, rows.index)
    for year in {"return_year", "year"} & set(ordered):
        texts.loc[rows.test(year, YEAR_TOTAL.fullmatch)] = "Total"
    if roles == ["region"]:
        rows.refuse(texts["region"] == "", "region", "names no region", "Fill it in.")
    labels = list(map(tuple, texts.to_numpy()))
    located = {each: _locate(dict(zip(roles, each, strict=True))) for each in set(labels)}
    frame = pd.DataFrame([located[each] for each in labels], rows.index, _FOUND)
    for role in {"district", "stat_area"} & set(roles):
        unread = texts[role].map({text: level_of(text) for text in set(texts[role])}) == PART
        remedy = "Write it like 104, or as a total."
        wrong = (
            unread
            & (frame["district"] == 0)
            & frame["place"].isin([ALL_ROWS, WITH_YAKUTAT, "SEAK"])
        )
        rows.refuse(wrong, role, "is not a district of Southeast Alaska", remedy)
    if (elsewhere := frame["place"] == ELSEWHERE).any():
        areas = listed_briefly(texts[roles[0]][elsewhere].unique().tolist())
        totals = (frame["place"] == ALL_ROWS) | (texts[roles[0]].str.lower() == "all")
        if (elsewhere | totals | (frame["place"] == YAKUTAT)).all():
            rows.fail(roles[0], f"names {areas}, and no region of Southeast Alaska.")
        rows.drop(totals, "a total that also counts other areas.")
        rows.drop(elsewhere, f"no region or district of Southeast Alaska ({areas}).", "warning")
    return {str(name): column for name, column in texts.add_suffix(" label").join(frame).items()}


def _locate(label: Mapping[str, str]) -> tuple[str, int, str]:
    """The place, the district or 0, and the level within that."""
    region = label.get("region", "")
    where = [label[role] for role in ("district", "stat_area", "region") if role in label]
    gears = [label[role] for role in ("gear", "fishery") if role in label]
    # A small number is a district in its own column, but one of the state's regions in this one.
    numbers = where if re.search(r"\d{3}", region) else where[: len(where) - ("region" in label)]
    numbered = (district_named(re.sub(r"(?i) *(sub-?)?totals?", "", text)) for text in numbers)
    district = next(filter(None, numbered), 0)
    within = [text for text in where if district and re.match(r"\d{3}-?\w", text)]
    levels = {*map(level_of, gears), *map(level_of, within)}
    if district and "stat_area" in label and "district" in label:
        levels.add(level_of(label["stat_area"]))
    level = SUBTOTAL if {WHOLE, PART} <= levels else max(levels, key=_LEVELS.index, default=WHOLE)
    named = WITH_YAKUTAT if re.fullmatch(r"(?i)(region )?[1i]", region) else _place_named(region)
    # Management areas are numbered as districts below 0. Petersburg's lies in both regions, so
    # they sum only to the whole.
    area = next(
        (n for n, name in enumerate(MANAGEMENT_AREAS, 1) if name in headers.words(region)), 0
    )
    if area and not district:
        return "SEAK", -area, level
    # An unknown area's name is no bar beside a district of three digits.
    if not named and level_of(region) == PART and not re.search(r"1\d\d", " ".join(where)):
        return ELSEWHERE, 0, level
    if district:
        place = _place_of_district(district)
        inside = place == "NSE" and named in ("NSEI", "NSEO")
        return str(named) if inside else place, district, level
    places = [named, *map(_place_named, where), *map(_place_of_gear, gears)]
    # The narrowest place that any label names.
    for place in (YAKUTAT, "NSEI", "NSEO", "SSE", "NSE", "SEAK", WITH_YAKUTAT):
        if place in places:
            return place, 0, level
    return "SEAK" if region.lower() == "all" else ALL_ROWS if where else UNNAMED, 0, level
