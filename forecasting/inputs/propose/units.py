"""Each column's decimal mark and unit, from its header, the title and the size of its figures."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import pandas as pd

from forecasting.inputs import effort, fields, headers, measures
from forecasting.inputs.account import NeedsChoice, plain
from forecasting.inputs.fields import MOST_MILLIONS, Form
from forecasting.inputs.mapping import MappedColumn
from forecasting.inputs.propose.draft import MappingDraft

_DECIMALS = {"point": "a point: 1,234.5", "comma": "a comma: 1.234,5"}
_SCALES = ("fish", "thousands", "millions")
_ONE_UNIT = "Use one unit throughout, or say which they all have."


class Guess(NamedTuple):
    """With no `unit`, `words` say why it is asked; else they are any notice of it.

    A question that is `about` a word of the title is not settled by what was said of another title.
    """

    unit: str | None
    words: str = ""
    about: str = ""


def settle(draft: MappingDraft) -> None:
    """Columns that differ only in their year, month, district or gear share a unit."""
    pools: dict[tuple[object, ...], list[MappedColumn]] = {}
    for column in draft.numeric:
        with suppress(NeedsChoice):
            draft.change(column, decimal=_decimal_mark(draft, column))
            unit = named(draft, column)
            alike = column.meaning, column.name, column.fixed.get("series"), column.unit, unit
            pools.setdefault(alike, []).append(draft.columns[column.position])
    for pool in pools.values():
        units = draft.kind.field(pool[0]).form.units
        if "fish" in units or not (pool[0].unit or "" in units):
            with suppress(NeedsChoice):
                _settle(draft, pool)


def named(draft: MappingDraft, column: MappedColumn) -> str:
    """The unit that a column's cells, its header or a row of units under it names."""
    written = draft.body.units(column.position)
    return headers.unit_in(f"({min(written)})" if written else draft.unit_hints[column.position])


def said_of(draft: MappingDraft, column: MappedColumn) -> str | None:
    """The key by which the user has given a column's unit, if any."""
    keys = (
        f"unit:{name}"
        for name in (f"column {column.header}", f"column {column.number}", column.meaning)
    )
    return next((key for key in keys if draft.account.said(key) is not None), None)


def _settle(draft: MappingDraft, pool: Sequence[MappedColumn]) -> None:
    account, first = draft.account, pool[0]
    form, own = draft.kind.field(first).form, f"unit:column {first.header}"
    usual = "unit:effort" if form is effort.AN_EFFORT else f"unit:{first.meaning}"
    apart = first.name or "series" in first.fixed or usual in account.doubts
    key = said_of(draft, first) or (own if apart else usual)
    unit, words, about = guess(draft, pool)
    if first.unit and (first.evidence == "choice" or not about):  # it is the user's
        account.corrections |= {f"{plain(key)}@{about}": first.unit} if about else {}
        return
    options = {name: each.words for name, each in form.units.items()}
    question = f"What is the unit of column {first.label}?"
    if unit is None and words:
        question = words
    answer = account.settle(key, question, options, unit, words, "note", about)
    for column in pool:
        draft.change(column, unit=answer)


def guess(draft: MappingDraft, pool: Sequence[MappedColumn]) -> Guess:
    column = pool[0]
    form, unit = draft.kind.field(column).form, named(draft, column)
    values = pd.concat([draft.numbers(each) for each in pool], keys=[c.position for c in pool])
    given = values[values > 0]
    given = given[~measures.is_code(given)] if (~measures.is_code(given)).any() else given
    if form is effort.AN_EFFORT:
        return _effort(draft, column, bool(values.count()))
    if form is fields.SHARE:
        return _share(draft, given, unit)
    if form is fields.SEA_TEMPERATURE:
        return Guess("f" if unit == "f" or (unit != "c" and (given >= 28).mean() > 0.5) else "c")
    return _weight(draft, column, unit) or _fish(draft, column, form, given, unit)


def _mixed(draft: MappingDraft, low: pd.Series[bool], high: pd.Series[bool], what: str) -> Guess:
    """Name the first of the fewer."""
    position, row = low.index[low if low.mean() <= 0.5 else high][0]
    where = f"row {row}, column {draft.columns[position].label}"
    return Guess(None, f"In {where}, '{draft.body.cell(row, position)}' mixes {what}. {_ONE_UNIT}")


def _effort(draft: MappingDraft, column: MappedColumn, filled: bool) -> Guess:
    """The unit that the header or a column of units names."""
    beside = (
        unit
        for c in draft.having("effort_unit")
        for unit in draft.texts(c).map(effort.unit_named).mode()
    )
    if unit := effort.unit_named(column.header) or next(beside, None):
        return Guess(unit if filled else effort.UNSTATED)
    saying = f"Column {column.label} names no unit, such as boat-hours or boat-days."
    return Guess(effort.UNSTATED, saying if filled else "")


def _share(draft: MappingDraft, given: pd.Series[float], unit: str) -> Guess:
    if not given.max() > 1:
        return Guess("share")
    if given.max() <= 5 and unit != "%":
        return Guess(None)
    if (given <= 1).any():
        return _mixed(draft, given <= 1, given > 1, "percent with shares of one")
    return Guess("percent")


def _weight(draft: MappingDraft, column: MappedColumn, unit: str) -> Guess | None:
    """A title's pounds are those of this column, unless a header accounts for them."""
    remedy = "Only numbers of fish can be used. If that is what they are, what is their unit?"
    if word := headers.weight_in(draft.unit_hints[column.position]):
        return Guess(None, f"Column {column.label} is a weight or a value ({word}). {remedy}")
    told = unit == "fish" or headers.has("numbers?|animals|counts?|esc\\w*", column.header)
    word = headers.weight_in(draft.title) or headers.weight_in(draft.surroundings)
    beside = (headers.weight_in(h) or headers.has("wt|weight|price", h) for h in draft.unit_hints)
    if told or not word or any(beside):
        return None
    said = f"Its title or name says '{word}', so column {column.label} seems to be a weight"
    return Guess(None, f"{said} or a value. {remedy}", word)


def _fish(
    draft: MappingDraft, column: MappedColumn, form: Form, given: pd.Series[float], unit: str
) -> Guess:
    small, fractional = given < MOST_MILLIONS, given % 1 != 0
    titled = headers.unit_in(draft.title)
    if unit not in _SCALES:
        unit = titled if titled in _SCALES and (titled != "millions" or small.all()) else ""
    if form in (fields.LANDED_FISH, fields.PASSING_FISH) or given.empty:
        return Guess(unit or "fish")
    if form is fields.REGIONAL_FISH and "parts" in draft.facts:
        large = any(draft.numbers(each).max() > MOST_MILLIONS for each in draft.figures)
        form = fields.STOCK_FISH if large else fields.WEEKLY_FISH
    regional = form is fields.REGIONAL_FISH
    # Among estimates, which have fractions throughout, a small one is only a small one.
    whole_fish = unit != "fish" and not fractional[~small].mean() > 0.5
    in_millions = small if regional else small & fractional & whole_fish
    if (given > 100 * MOST_MILLIONS).any() and in_millions.any():
        return _mixed(draft, in_millions, ~small, "fish with millions of fish")
    if unit and not (unit == "fish" and regional and small.all()):
        return Guess(unit)
    if not small.all():
        return Guess(None if regional and given.max() < 200_000 else "fish")
    if form is fields.STOCK_FISH:
        return Guess(None if fractional.any() else "fish")
    if regional or fractional.any():
        return Guess("millions", f"Column {column.label} is read as millions.")
    return Guess(None)


def _decimal_mark(draft: MappingDraft, column: MappedColumn) -> str:
    point, comma = _both_ways(draft, column)
    if point.hasnans or comma.hasnans:
        return "comma" if point.isna().sum() > comma.isna().sum() else "point"
    if not (differing := point != comma).any():
        return "point"
    shown = {
        mark
        for each in draft.numeric
        for mark, other in zip(("comma", "point"), _both_ways(draft, each), strict=True)
        if other.hasnans
    }
    assumed = shown.pop() if len(shown) == 1 else None
    grouped = bool((point[differing] > comma[differing]).all())
    whole_fish = draft.kind.field(column).form.tally and named(draft, column) not in _SCALES[1:]
    separator = draft.body.sheet.separator
    # '1,234' is likely for whole fish and '1.234' for a measure; the other two are in doubt.
    if assumed is None and (separator == "," or (separator != ";" and whole_fish == grouped)):
        assumed = "point"
    example = draft.body.cell(differing.index[differing][0], column.position)
    question = f"In column {column.label}, '{example}' reads two ways. What marks decimals?"
    return draft.account.settle("decimal", question, _DECIMALS, assumed)


def _both_ways(
    draft: MappingDraft, column: MappedColumn
) -> tuple[pd.Series[float], pd.Series[float]]:
    """The cells that are numbers, read with a point and with a comma."""
    point, comma = (draft.body.numbers(column.position, mark) for mark in _DECIMALS)
    either = point.notna() | comma.notna()
    return point[either], comma[either]
