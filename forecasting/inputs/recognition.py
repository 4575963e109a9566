"""Find the table in a file: its sheet, its header row, its kind and its columns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import zip_longest

from forecasting.errors import InputError
from forecasting.inputs import cells, limits
from forecasting.inputs.account import Account
from forecasting.inputs.headers import match_roles
from forecasting.inputs.kinds import KINDS
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.rows import Rows
from forecasting.inputs.sheet import Sheet

NO_COLUMN = "none"


@dataclass(frozen=True)
class Candidate:
    """A header row, and the kinds that it could head, likeliest first. Data begin at `start`."""

    sheet: Sheet
    start: int
    header: list[str]
    kinds: list[Kind]

    @property
    def strength(self) -> tuple[bool, int]:
        kind = self.kinds[0]
        return kind.id != "escapement", len(match_roles(self.header, kind.roles))


def find_table(sheets: Sequence[Sheet], account: Account) -> tuple[Kind, Rows]:
    found = {sheet.name: best for sheet in sheets if (best := _best_header(sheet))}
    if not found:
        return _by_hand(sheets, account)
    name = max(found, key=lambda title: (found[title].strength, len(found[title].sheet.rows)))
    if len(found) > 1:
        saying = f"Several sheets hold a table. Only '{name}' was read."
        options = {title: title for title in found}
        name = account.settle("sheet", "Which sheet?", options, name, saying)
    elif len(sheets) > 1:
        account.note(f"The table is on the sheet '{name}'.")
    candidate = found[name]
    possible = [kind.id for kind in candidate.kinds]
    preferred = account.defaults.get("prefer")
    return _open(candidate, preferred if preferred in possible else possible[0], account)


def _by_hand(sheets: Sequence[Sheet], account: Account) -> tuple[Kind, Rows]:
    """No header is familiar: say what is there, and let the user name the kind and columns."""
    for sheet in sheets:
        top = [[cells.clean(cell) for cell in row] for row in sheet.rows[: limits.HEADER_ROWS]]
        header = max(top, key=lambda row: sum(map(bool, row)), default=[])
        if sum(map(bool, header)) > 1:
            return _open(Candidate(sheet, top.index(header) + 1, header, []), None, account)
    raise InputError(f"{account.name} holds no table. Start from one of the templates.")


def _open(candidate: Candidate, assumed: str | None, account: Account) -> tuple[Kind, Rows]:
    header = candidate.header
    titles = {kind.id: kind.title for kind in KINDS.values()}
    question = "What kind of table is it?"
    if assumed is None:
        question = (
            f"Its columns ({', '.join(filter(None, header))[:200]}) match no kind of table. Use "
            "the headers of a template, or say what kind it is."
        )
    kind = KINDS[account.settle("kind", question, titles, assumed)]
    if candidate.start == 0:
        account.warn(f"There is no header row, so the table is read as {kind.title.lower()}.")
        header = [kind.unheaded if name == "harvest" else name for name in header]
    elif any(any(map(cells.clean, row)) for row in candidate.sheet.rows[: candidate.start - 1]):
        account.note(f"The header is in row {candidate.start}; the rows above it are not data.")
    rows = Rows(candidate.sheet, header, candidate.start, {}, account)
    _assign_columns(kind, rows)
    return kind, rows


def _assign_columns(kind: Kind, rows: Rows) -> None:
    account, header = rows.account, rows.header
    matches = match_roles(header, kind.roles)
    options = {str(at + 1): name for at, name in enumerate(header) if name} | {NO_COLUMN: "none"}

    def assign(role: str, assumed: str | None, saying: str = "") -> None:
        question = f"Which column holds the {role.replace('_', ' ')}?"
        answer = account.settle(f"column:{role}", question, options, assumed, saying)
        if answer != NO_COLUMN:
            rows.columns[role] = int(answer) - 1

    for role in kind.roles:
        # A note beside the table can look like a header, but it has little under it.
        filled = {at: (~rows.test(at, cells.is_missing)).sum() for at in matches.get(role, [])}
        rivals = [at for at, count in filled.items() if 2 * count >= max(filled.values())]
        if len(rivals) > 1 and role == "year" and "return_year" in kind.roles:
            matches.setdefault("return_year", [rivals.pop()])
        if len(rivals) > 1:
            names = " and ".join(f"{at + 1} ({header[at]})" for at in rivals)
            saying = (
                f"Columns {names} could each be the {role.replace('_', ' ')}; the first is used."
            )
            assign(role, str(rivals[0] + 1), saying)
        else:
            assign(role, str(rivals[0] + 1) if rivals else NO_COLUMN)
    for alternatives in kind.needs:
        if not any(role in rows for role in alternatives):
            del account.doubts[f"column:{alternatives[0]}"]
            del options[NO_COLUMN]
            assign(alternatives[0], None)


def _best_header(sheet: Sheet) -> Candidate | None:
    return max(_candidates(sheet), key=lambda candidate: candidate.strength, default=None)


def _candidates(sheet: Sheet) -> Iterator[Candidate]:
    """Rows above the first row of figures, since a footnote below may look like a header."""
    found = False
    for position, row in enumerate(sheet.rows[: limits.HEADER_ROWS]):
        texts = [cells.clean(cell) for cell in row]
        filled = [text for text in texts if text]
        figures = [text for text in filled if cells.figure(text) or cells.is_missing(text)]
        if len(filled) < 2:
            continue
        if found and len(figures) > 1:
            return
        if len(filled) > 5 and all(map(cells.year, filled[1:])) and not cells.figure(filled[0]):
            if "week" not in filled[0].lower():
                yield from _years_across(sheet, position)
            return
        if not found and cells.year(texts[0]) and cells.figure(texts[1]):
            width = max(
                sum(cell != "" for cell in each) for each in sheet.rows[: limits.HEADER_ROWS]
            )
            if width <= 3 and not any(sum(map(bool, above)) > 1 for above in sheet.rows[:position]):
                header = ["year", "harvest", "check"][:width]
                yield Candidate(sheet, 0, header, [KINDS["returns"], KINDS["escapement"]])
            return
        if kinds := [kind for kind in KINDS.values() if kind.fits(texts)]:
            found = True
            yield Candidate(sheet, position + 1, texts, kinds)


def _years_across(sheet: Sheet, position: int) -> Iterator[Candidate]:
    """Stocks down the side and years along the top: turn it, so that years run down."""
    turned = [list(row) for row in zip_longest(*sheet.rows[position:], fillvalue="")]
    turned = [row for row in turned if any(map(cells.clean, row))]
    header = ["year", *map(cells.clean, turned[0][1:])]
    note = "Years run along the top, so 'row' here means column, and 'column' means row."
    if len(header) <= limits.MAX_COLUMNS:
        yield Candidate(Sheet(sheet.name, turned, None, (note,)), 1, header, [KINDS["escapement"]])
