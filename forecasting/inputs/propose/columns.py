"""Give each column its meaning, by the user's word or by its header."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from difflib import SequenceMatcher

from forecasting.inputs import cells, headers, species, where
from forecasting.inputs.account import Doubt, NeedsChoice, listed_briefly, plain
from forecasting.inputs.fields import Field
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.mapping import NO_MEANING, MappedColumn
from forecasting.inputs.propose import across, recognition
from forecasting.inputs.propose.draft import MappingDraft
from forecasting.inputs.propose.headings import ROWS_SAMPLED


def assign(draft: MappingDraft, kind: Kind) -> None:
    draft.kind, draft.across = kind, across.columns(kind, draft.header)
    draft.matched = _matched(draft)
    _pin(draft)
    chosen = [f for f in kind.fields if draft.account.said(f"column:{f.id}") is not None]
    for field in (*chosen, *(field for field in kind.fields if field not in chosen)):
        with suppress(NeedsChoice):
            _assign(draft, field, field in chosen)
    for group in kind.either:
        columns = [column for meaning in group for column in draft.having(meaning)]
        first = min(columns, key=lambda c: c.evidence not in ("choice", "remembered"), default=None)
        draft.leave_out(*(c for c in columns if first and c.meaning != first.meaning))
    fixed = {name for said, _ in draft.across.values() for name in said}
    if not draft.account.questions:
        for group in kind.lacking({*fixed, *(str(column.meaning) for column in draft.used)}):
            with suppress(NeedsChoice):
                ask_which(draft, kind.by_id[group[0]], [], needed=True)
    if not draft.used and not draft.account.questions:
        ask_which(draft, next(f for f in kind.fields if f.form.cells == "label"), [], needed=True)


def _matched(draft: MappingDraft) -> dict[str, list[int]]:
    kind, header = draft.kind, draft.header
    below = [draft.body.sheet.rows[row - 1] for row in draft.body.index[:ROWS_SAMPLED]]
    if kind.id == "escapement" and not draft.layout.header_rows:
        header = [name.replace("harvest", "escapement") for name in header]
    found = recognition.matches(kind, header)
    if draft.across:  # another column of figures there is their total or average
        figures = [meaning for meaning in found if kind.by_id[meaning].is_figure]
        found |= {each: [at for at in found[each] if at in draft.across] for each in figures}
    if len(found.get("year", [])) > 1 and kind.id == "survey":
        found.setdefault("return_year", [found["year"].pop()])
    if len(found.get("sea_temperature", [])) > 1 and not draft.layout.header_rows:
        options = {str(at + 1): f"number {at + 1}" for at in found["sea_temperature"]}
        question = "There is no header row. Which column holds the sea temperature?"
        found["sea_temperature"] = [int(draft.account.settle("variable", question, options)) - 1]
    if kind.by_day and (days := recognition.day_columns(header, below)):
        found = {k: v for k, v in found.items() if kind.by_id[k].form.cells != "time"}
        found |= {meaning: [at] for meaning, at in days.items()}
    if kind.is_regional and "district" in kind.by_id and not kind.keeps_subtotals:
        if {"district", "stat_area"} & set(found):
            found.pop("region", None)  # the districts say more
        elif numbered := recognition.regions_of_districts(header, below):
            found |= {"district": numbered, "region": []}
    return found


def _pin(draft: MappingDraft) -> None:
    """The choices meaning:COLUMN=MEANING.UNIT. One of many years or months speaks for its like."""
    account, fields = draft.account, draft.kind.fields
    options = {NO_MEANING: "not used"} | {field.id: field.words for field in fields}
    for field in fields:
        units = field.form.units.items()
        options |= {f"{field.id}.{name}": f"{field.words} ({u.words})" for name, u in units if name}
    said = {}
    for column in draft.columns:
        name = plain(f"meaning:{column.header}").casefold()
        if not column.header.isdecimal() or int(column.header) > len(draft.columns):
            account.choices = {
                column.key if key.casefold() == name else key: answer
                for key, answer in account.choices.items()
            }
        if account.said(column.key) is not None:
            with suppress(NeedsChoice):
                answer = account.settle(column.key, f"What is column {column.label}?", options)
                said[column.position] = answer, account.evidence(column.key, "choice")
    for position, word in list(said.items()):
        if position in draft.across and word[0] != NO_MEANING:
            like = [
                at for at, (_, rest) in draft.across.items() if rest == draft.across[position][1]
            ]
            said = dict.fromkeys(like, word) | said
    for position, (answer, evidence) in said.items():
        column, (meaning, _, unit) = draft.columns[position], answer.partition(".")
        draft.pinned.add(position)
        draft.change(column, unit=unit, evidence=evidence)
        if meaning != NO_MEANING:
            draft.refine(column, meaning)


def _assign(draft: MappingDraft, field: Field, chosen: bool) -> None:
    fitting = [
        column for column in draft.free if column.position in draft.matched.get(field.id, [])
    ]
    if field.form.cells == "time" and not fitting:  # a column of days may have no header
        unnamed = (
            draft.columns[at] for at in draft.matched.get(field.id, []) if at not in draft.pinned
        )
        fitting = [column for column in unnamed if not column.meaning]
    if draft.across and field.is_figure and not chosen:
        for column in fitting:
            draft.give(column, field.id)
    elif field.id not in draft:
        rivals = _rivals(draft, field, fitting)
        if chosen or len(rivals) > 1:
            ask_which(draft, field, rivals)
        elif rivals:
            draft.give(rivals[0], field.id)


def _rivals(draft: MappingDraft, field: Field, fitting: list[MappedColumn]) -> list[MappedColumn]:
    """Of the columns whose headers fit, those that are in earnest and that differ."""
    if len(fitting) < 2:
        return fitting
    # A note beside the table can look like a header, but it has little under it.
    most = max(len(draft.texts(column)) for column in fitting)
    rivals = [column for column in fitting if 2 * len(draft.texts(column)) >= most]
    for likelier in (
        lambda column: not headers.weight_in(column.header),
        lambda column: species.species_named(column.header) == species.PINK,
        lambda column: (
            field.id == "region"
            and not draft.kind.keeps_subtotals
            and _names_regions(draft, column)
        ),
    ):
        rivals = list(filter(likelier, rivals)) or rivals
    texts = {column.number: draft.body.map(column.position, cells.clean) for column in rivals}
    if field.form.cells != "label" and field.id != "month":
        return [
            c
            for c in rivals
            if c is rivals[0] or not texts[c.number].equals(texts[rivals[0].number])
        ]
    # Exports give a label twice, as a code and as a name, and the one implies the other.
    best, *others = sorted(rivals, key=lambda column: -texts[column.number].nunique())
    return [
        best,
        *(c for c in others if texts[c.number].groupby(texts[best.number]).nunique().max() > 1),
    ]


def _names_regions(draft: MappingDraft, column: MappedColumn) -> bool:
    return all(map(where.place_named, draft.texts(column).unique()))


def ask_which(
    draft: MappingDraft, field: Field, rivals: Sequence[MappedColumn], *, needed: bool = False
) -> None:
    """The released choice column:MEANING=COLUMN, with the likeliest columns first."""
    account, key = draft.account, f"column:{field.id}"

    def unlikely(column: MappedColumn) -> tuple[bool, bool, float]:
        spellings = headers.squash(field.words), headers.squash(column.header)
        likeness = SequenceMatcher(None, *spellings).ratio()
        return column not in rivals, bool(column.meaning), -likeness if likeness > 0.5 else 0

    named = [c for c in draft.columns if c.header or not draft.layout.header_rows]
    options = {str(column.number): column.label for column in sorted(named, key=unlikely)}
    question = f"Which column holds the {field.words}?"
    if len(rivals) > 1:
        names = listed_briefly([column.label for column in rivals])
        question = f"Columns {names} could each be the {field.words}. Which is it?"
    if needed:
        options = {
            n: label for n, label in options.items() if int(n) - 1 not in draft.pinned
        } or options
        account.doubts[key] = Doubt(key, question, options, None)
    answer = account.settle(key, question, options | {NO_MEANING: "none"})
    if answer != NO_MEANING:
        draft.leave_out(column := draft.columns[int(answer) - 1])
        draft.give(column, field.id, account.evidence(key, "header"))
