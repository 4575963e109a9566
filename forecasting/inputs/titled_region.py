"""What a file's title or name says of its place, where no column does."""

from __future__ import annotations

import re

from forecasting.fishery import region_of_district
from forecasting.inputs.rows import Rows
from forecasting.inputs.sources import surroundings

MANAGEMENT_AREAS = ("ketchikan", "petersburg", "juneau", "sitka", "haines", "wrangell")
_OTHER_AREAS = (
    r"kodiak|prince william|pws|cook inlet|[ul]ci|bristol bay|chignik|alaska peninsula|norton sound"
    r"|yukon|kuskokwim|statewide|british columbia|fraser|skeena|puget sound"
)
_HALVES = {"SSE": r"sse(ak)?|southern", "NSE": r"nse(ak)?[io]?|northern"}
_NUMBERS = r"\d{1,3}(?: (?:to |through |and )?\d{1,3})*"
_DISTRICTS = rf"\b(?:(?:districts?|dist|stat\w* areas?) ?|d(?=1\d\d))({_NUMBERS})\b"
_WHOLE_SPANS = {(101, 108), (109, 114), (109, 115), (109, 116), (101, 114), (101, 115), (101, 116)}
# A town alone may be the office that made the file.
_AREA = rf"\b({'|'.join(MANAGEMENT_AREAS)})(?= (management|area|pink|salmon|harvest|catch|seine))"
_INCLUDED = r"\bincl\w* \w+( \d+)*"
_LEFT_OUT = r"\b(excl\w*|except|without) \w+( \d+)*"
_SUBREGIONS = {"NSEI": r"\b(nse(ak)?i|inside)\b", "NSEO": r"\b(nse(ak)?o|outside)\b"}


def titled_region(rows: Rows, *, of_the_whole: bool) -> str | None:
    """A region within Southeast, if the title or name speaks of that alone.

    Another area's file is questioned. So is a part's, if its figures must be `of_the_whole` region.
    """
    text = surroundings(rows)
    other = re.search(rf"\b({_OTHER_AREAS})\b", text)
    if other and not re.search(r"\b(south ?east\w*|[ns]?se(ak)?)\b", text):
        question = (
            f"Its title or name says '{other[1]}', and only Southeast Alaska's figures are used "
            "here. Are they Southeast's all the same?"
        )
        rows.account.settle("area", question, {"southeast": "they are Southeast Alaska's"})
    if of_the_whole and (part := _part_named(re.sub(_INCLUDED, "", text))):
        question = (
            f"Its title or name says '{part}', which is only part of a region, and no column names "
            "a place. Add a column that does. Or do its figures cover a whole region all the same?"
        )
        rows.account.settle("part", question, {"whole": "they cover a whole region"})
    text = _without_asides(text)
    if len(sides := [code for code, form in _SUBREGIONS.items() if re.search(form, text)]) == 1:
        both = re.search(rf"\b({_HALVES['SSE']})\b", text)
        if not both and re.search(rf"\b({_HALVES['NSE']})\b", text):
            return sides[0]
    named = {code for code, form in _HALVES.items() if re.search(rf"\b({form})\b", text)}
    named = named or set(filter(None, map(region_of_district, _districts(text))))
    return named.pop() if len(named) == 1 else None


def titled_district(rows: Rows) -> int | None:
    """The district of Southeast Alaska, if the title or name speaks of one alone."""
    named = set(_districts(_without_asides(surroundings(rows))))
    return next(filter(region_of_district, named), None) if len(named) == 1 else None


def _without_asides(text: str) -> str:
    return re.sub(f"{_INCLUDED}|{_LEFT_OUT}", "", text)


def _districts(text: str) -> list[int]:
    """Those listed, or the ends of their span, with three digits."""
    numbers = map(int, re.findall(r"\d+", " ".join(re.findall(_DISTRICTS, text))))
    return [number + 100 * (number < 100) for number in numbers]


def _part_named(text: str) -> str:
    if (districts := _districts(text)) and (min(districts), max(districts)) not in _WHOLE_SPANS:
        return next(re.finditer(_DISTRICTS, text))[0]
    sides = [found[0] for form in _SUBREGIONS.values() if (found := re.search(form, text))]
    if len(sides) == 1 and not re.search(rf"\b({_HALVES['NSE']})\b", text):
        return sides[0]
    area = re.search(_AREA, text)
    return area[0] if area else ""
