"""Which column holds the places, or else what a file's title or name says of its place."""

from __future__ import annotations

import re

from forecasting.fishery import REGIONS, WHOLE, place_of, region_of_district
from forecasting.inputs import cells, headers, where
from forecasting.inputs.account import listed_briefly
from forecasting.inputs.mapping import NO_MEANING, MappedColumn
from forecasting.inputs.propose.draft import Draft
from forecasting.inputs.where import OTHER_AREAS, PLACE_SLOTS, SOUTHEAST

_OF_PLACES = r"(sub ?)?(area|region|district)s?|zone|location|locality|place|section|site|stream"
_HALVES = {"SSE": r"sse(ak)?|southern", "NSE": r"nse(ak)?[io]?|northern"}
_SIDES = {"NSEI": r"nse(ak)?i|inside", "NSEO": r"nse(ak)?o|outside"}
_NUMBERS = r"\d{1,3}(?: (?:to |through |and )?\d{1,3})*"
_DISTRICTS = rf"\b(?:(?:districts?|dist|stat\w* areas?) ?|d(?=1\d\d))({_NUMBERS})\b"
_WHOLE_SPANS = {(101, 108), (109, 114), (109, 115), (109, 116), (101, 114), (101, 115), (101, 116)}
_OFFICES = "|".join(where.MANAGEMENT_AREAS)
# A town alone may be the office that made the file.
_AREA = rf"\b({_OFFICES})(?= (management|area|pink|salmon|harvest|catch|seine))"
_INCLUDED = r"\bincl\w* \w+( \d+)*"
_LEFT_OUT = r"\b(excl\w*|except|without) \w+( \d+)*"
_TOTALS = ("catch", "cumulative_catch", "final_harvest", "final_run", "fish")
_MOST_SAMPLED = 200


def settle(draft: Draft) -> None:
    if not draft.kind.is_regional:
        return
    if "fishery" in draft.account.defaults:
        _ignore_places(draft)
    elif draft.account.defaults.get("history") == "own":
        # The place of a user's own history may be any, so its name need not be a region's.
        for column in draft.having("region"):
            names = draft.texts(column).unique()
            if (
                len(names) == 1
                and not where.place_named(names[0])
                and not draft.kind.keeps_subtotals
            ):
                draft.leave_out(column)
    else:
        _heed_unused_columns(draft)
        _doubt_another_area(draft)
    if not _spots(draft):
        settle_region(draft)


def _ignore_places(draft: Draft) -> None:
    """Another fishery has no regions, so all of its file's places are summed."""
    for column in draft.having(*PLACE_SLOTS):
        if len(names := draft.texts(column).unique().tolist()) > 1:
            text = f"names {listed_briefly(names)}, which are all taken as this fishery's."
            draft.account.warn("places_summed", text, (), column.label)
        draft.leave_out(column)


def _spots(draft: Draft) -> list[tuple[str, where.Spot]]:
    """Each label in the columns or the headers that names a place, with that place."""
    slots = (*PLACE_SLOTS, *where.GEAR_SLOTS) if draft.kind.keeps_subtotals else PLACE_SLOTS
    labels = [
        (str(c.meaning), t) for c in draft.having(*slots) for t in ["", *draft.texts(c).unique()]
    ]
    labels += [(slot, t) for c in draft.used for slot, t in c.fixed.items() if slot in slots]
    spots = ((text, where.locate({slot: text})) for slot, text in labels)
    return [(text, spot) for text, spot in spots if spot.place != where.UNNAMED]


def _heed_unused_columns(draft: Draft) -> None:
    """A column of places is never passed over. One of regions' names is used; others are asked."""
    placed = bool(draft.having(*PLACE_SLOTS))
    for column in draft.free:
        top = (draft.body.cell(row, column.position) for row in draft.body.index[:_MOST_SAMPLED])
        names = [text for text in dict.fromkeys(top) if not cells.is_missing(text)]
        if not names or "region" in draft or draft.account.said("column:region") is not None:
            continue
        elsewhere = any(len(name) < 40 and headers.has(OTHER_AREAS, name) for name in names)
        if placed:
            if elsewhere and headers.has(_OF_PLACES, column.header):
                draft.give(column, "region", "cells")
        elif all(len(name) > 2 and where.place_named(name) for name in names):
            draft.give(column, "region", "cells")
        elif elsewhere or _looks_like_places(column, names):
            _ask_about(draft, column, names)


def _looks_like_places(column: MappedColumn, names: list[str]) -> bool:
    offices = all(len(name) < 40 and headers.has(_OFFICES, name) for name in names)
    numbers = [re.fullmatch(r"(?i)(d\w* ?-?)?1\d\d(-?\d\d)?", name) for name in names]
    districts = all(numbers) and all(place_of(where.district_in(name) or 0) for name in names)
    counted = headers.has(r"boats|permits|hours|\w*count|number|n|size|total|sum", column.header)
    before = "" if any(map(cells.figure, names)) else r"(\w+ ){0,2}"
    headed = re.fullmatch(
        rf"{before}({_OF_PLACES})( (name|code|no|number))?", headers.words(column.header)
    )
    return offices or (districts and not counted) or bool(headed)


def _ask_about(draft: Draft, column: MappedColumn, names: list[str]) -> None:
    """An answer pins the column, so that the question does not come again."""
    options = {
        slot: f"it is the {draft.kind.by_id[slot].words}"
        for slot in PLACE_SLOTS
        if slot in draft.kind.by_id
    }
    said = (
        f"Column {column.label} seems to hold places ({listed_briefly(names, 3)}), but is not read."
    )
    if "district" not in options and "catch" in draft and all(map(where.district_in, names)):
        said += " If they are districts, choose kind=fish_tickets."
    options[NO_MEANING] = "leave it out; the rows together cover a whole region"
    draft.account.settle(column.key, f"{said} What is it?", options)


def _doubt_another_area(draft: Draft) -> None:
    """Other areas have a District 4 and a northern part too, so those prove nothing."""
    other = re.search(rf"\b({OTHER_AREAS})\b", draft.surroundings)
    if not other or headers.has(SOUTHEAST, draft.surroundings):
        return
    spots = [(text, spot) for text, spot in _spots(draft) if text]
    ours = [text for text, spot in spots if spot.place in (*REGIONS, where.WITH_YAKUTAT)]
    proven = any(headers.has(rf"{SOUTHEAST}|{_OFFICES}|[a-z]*1\d\d+", text) for text in ours)
    if (
        (ours or not draft.having(*PLACE_SLOTS))
        and not proven
        and not (spots and other[1] == "statewide")
    ):
        question = (
            f"Its title or name says '{other[1]}', and only Southeast Alaska's figures are used "
            "here. Are they Southeast's all the same?"
        )
        options = {"southeast": "they are Southeast Alaska's"}
        draft.account.settle("area", question, options, about=other[1])


def settle_region(draft: Draft) -> None:
    """For a table that names no place. A total must be a whole region's; a sample need not."""
    account, text = draft.account, re.sub(_INCLUDED, "", draft.surroundings)
    own = account.defaults.get("history") == "own"
    if (
        own
        and not draft.kind.keeps_subtotals
        and account.defaults.get("region", WHOLE) == WHOLE
        and not account.said("region")
    ):
        draft.find("region", WHOLE, "caller")
        return
    if draft.kind.by_day:
        _doubt_another_area(draft)
    totals = any((f := draft.kind.field(c)).id in _TOTALS or f.gives in _TOTALS for c in draft.used)
    if not own and totals and (part := _part_named(text)):
        question = (
            f"Its title or name says '{part}', which is only part of a region, and no column names "
            "a place. Add a column that does. Or do its figures cover a whole region all the same?"
        )
        account.settle("part", question, {"whole": "they cover a whole region"}, about=part)
    text = re.sub(_LEFT_OUT, "", text)
    named = None if own else _region_named(text)
    said = account.said("region", named or "")
    districts = {each for each in _districts(text) if region_of_district(each)}
    if (
        draft.kind.id == "sex_samples"
        and said is None
        and len(set(_districts(text))) == len(districts) == 1
    ):
        draft.find("district", district := str(districts.pop()), "title")
        account.note(
            "titled", f"The samples are taken as District {district}'s, as the title or name says."
        )
        return
    saying = "" if own else "The file names no region, so it is taken as all of Southeast Alaska."
    if named:
        saying = f"The file is taken as {REGIONS[named]}, as its title or name says."
    question = "Which region is it for?"
    region = account.settle(
        "region", question, REGIONS, named or "SEAK", saying, "note", named or ""
    )
    wanted = account.defaults.get("region", "SEAK")
    if named and region != named and said is None:
        account.warn(
            "other_region", f"The file names {REGIONS[named]}, but is used for {REGIONS[region]}."
        )
    elif account.evidence("region", "") == "remembered" and wanted not in ("SEAK", region):
        account.warn(
            "other_region",
            f"The file is used for {REGIONS[region]}, as remembered, and not for {wanted}.",
        )
    draft.find("region", region, "title" if named else "assumed")


def _region_named(text: str) -> str | None:
    halves = {code for code, form in _HALVES.items() if headers.has(form, text)}
    sides = [code for code, form in _SIDES.items() if headers.has(form, text)]
    if halves == {where.NORTH} and len(sides) == 1:
        return sides[0]
    named = halves or set(filter(None, map(region_of_district, _districts(text))))
    return named.pop() if len(named) == 1 else None


def _districts(text: str) -> list[int]:
    """Those listed, or the ends of their span, with three digits."""
    numbers = map(int, re.findall(r"\d+", " ".join(re.findall(_DISTRICTS, text))))
    return [number + 100 if number < 100 else number for number in numbers]


def _part_named(text: str) -> str:
    if (districts := _districts(text)) and (min(districts), max(districts)) not in _WHOLE_SPANS:
        return next(re.finditer(_DISTRICTS, text))[0]
    sides = [found[0] for form in _SIDES.values() if (found := re.search(rf"\b({form})\b", text))]
    if len(sides) == 1 and _region_named(text) not in _SIDES:
        return sides[0]
    area = re.search(_AREA, text)
    return area[0] if area else ""
