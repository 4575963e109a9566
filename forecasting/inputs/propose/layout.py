"""Find the table in a file: its sheet, its header and its kind."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from forecasting.errors import InputError
from forecasting.inputs import cells, headers, limits
from forecasting.inputs.account import Account, Fault, NeedsChoice, Notice, listed_briefly
from forecasting.inputs.kinds import KINDS, WEEKLY_KINDS
from forecasting.inputs.kinds.kind import Kind
from forecasting.inputs.mapping import Layout
from forecasting.inputs.propose import annual, header_rows, recognition
from forecasting.inputs.propose.draft import Heading
from forecasting.inputs.propose.recognition import LAST_RESORT
from forecasting.inputs.sheet import Sheet

ROWS_SAMPLED = 400
_YES_OR_NO = {"yes": "yes", "no": "no"}


def find(sheets: Sequence[Sheet], account: Account) -> Heading:
    found = {
        s.name: best for s in sheets if (best := _recalled(s, account) or _best(s, account.name))
    }
    for sheet in sheets:
        if sheet.refusal and (not found or account.said("sheet") == sheet.name):
            raise limits.TooLarge(f"{account.name}: {sheet.refusal}", limits.WORKBOOK_REMEDY)
    ranked = sorted(found.values(), key=lambda each: _sheet_rank(each, account), reverse=True)
    ranked += [each for s in sheets if s.name not in found and (each := _by_hand(s, account.name))]
    if not ranked:
        raise InputError(f"{account.name} holds no table. Start from one of the templates.")
    heading = _as_chosen(_one_sheet(ranked, len(found), account), account)
    if len(sheets) > 1 and len(found) < 2:
        account.note("sheet", f"The table is on the sheet '{heading.sheet.name}'.")
    if unopened := [f"'{sheet.name}'" for sheet in sheets if sheet.refusal]:
        text = f"Sheets too large to open were passed over: {listed_briefly(unopened)}."
        account.warn("unopened", text)
    for notice in heading.sheet.notices:
        account.tell(notice)
    return heading


def _sheet_rank(heading: Heading, account: Account) -> tuple[object, ...]:
    """Where escapement is wanted, a sheet of harvests comes after the others."""
    sheet, memory = heading.sheet, account.memories.get(key_of(heading) or "", {})
    kind = memory.get("kind") or heading.kinds[0].id
    harvests = annual.says_harvest(*heading.header, heading.title, sheet.name)
    unwanted = harvests and "escapement" in (account.defaults.get("prefer"), kind)
    recalled = memory.get("sheet") == sheet.name, bool(memory)
    return not sheet.hidden, recalled, not unwanted, _rank(heading)[:2], len(sheet.rows)


def _one_sheet(ranked: list[Heading], fitting: int, account: Account) -> Heading:
    by_name = {each.sheet.name: each for each in ranked}
    first, *others = by_name
    if others or account.said("sheet") is not None:
        options = {n: f"{n} (hidden)" if each.sheet.hidden else n for n, each in by_name.items()}
        names = listed_briefly([f"'{name}'" for name in others[: fitting - 1]])
        saying = f"Only '{first}' was read. To read {names} instead, choose sheet=NAME."
        with suppress(NeedsChoice):
            return by_name[
                account.settle(
                    "sheet", "Which sheet?", options, first, saying if fitting > 1 else ""
                )
            ]
    return ranked[0]


def _chosen_rows(key: str, sheet: Sheet, account: Account) -> tuple[int, int] | None:
    """The user's FIRST-LAST, in which either may be left out."""
    if (said := account.said(key)) is None:
        return None
    end = len(sheet.rows)
    if parts := re.fullmatch(r"([0-9]{0,7}) ?([-–:]?) ?([0-9]{0,7})", said.strip()):
        first = int(parts[1] or 1)
        last = min(int(parts[3] or (end if parts[2] or key == "rows" else first)), end)
        if 1 <= first <= last and (key == "rows" or last - first < 2):
            return first, last
    like = "2-40" if key == "rows" else "3, 3-4 or none"
    remedy = f"Give numbers from 1 to {end:,}, such as {like}."
    account.faults.append(Fault("bad_choice", f"'{said[:40]}' is no choice for {key}", remedy))
    return None


def _as_chosen(heading: Heading, account: Account) -> Heading:
    """With the user's header and rows. A table chosen further down has its own header above it."""
    sheet, name = heading.sheet, account.name
    span = _chosen_rows("rows", sheet, account)
    if account.said("header") == "none":
        heading = _headless(sheet, span[0] if span else heading.layout.first_row)
    elif rows := _chosen_rows("header", sheet, account):
        heading = max(_headed(sheet, tuple(dict.fromkeys(rows)), name), key=_rank)
    elif span and span[0] > heading.layout.first_row + 1:
        above = _best(sheet, name, span[0] - 2)
        heading = (
            above if above and 0 < max(above.layout.header_rows, default=0) <= span[0] else heading
        )
    rows_above = heading.layout.header_rows
    turned = heading.layout.turned and account.said("kind") not in WEEKLY_KINDS
    if account.said("turned") is not None and rows_above:
        with suppress(NeedsChoice):
            turned = account.settle("turned", "Is each series a row?", _YES_OR_NO) == "yes"
    if heading.layout.turned and not turned:
        heading = next(_headed(sheet, rows_above, name))
    first, last = span or (heading.layout.first_row, heading.layout.last_row)
    layout = replace(
        heading.layout, first_row=max(first, max(rows_above, default=0) + 1), last_row=last
    )
    return (turned and _on_its_side(sheet, layout)) or replace(heading, layout=layout)


def _title(sheet: Sheet, header_row: int) -> str:
    """The words above a header, up to any earlier table."""
    lines = []
    for row in range(header_row - 1, max(header_row - limits.HEADER_ROWS, 0), -1):
        texts = list(filter(None, sheet.texts(row)))
        if row > 3 and sum(cells.figure(text) is not None for text in texts) > max(
            1, len(texts) / 2
        ):
            break
        lines.append(" ".join(texts))
    return " ".join(reversed(lines)).strip()


def _headed(sheet: Sheet, rows: tuple[int, ...], name: str) -> Iterator[Heading]:
    """The ways in which one row, or two together, may be the header."""
    below, title = sheet.rows[rows[-1] : rows[-1] + ROWS_SAMPLED], _title(sheet, rows[0])
    layout = Layout(sheet.name, rows, rows[-1] + 1, len(sheet.rows))
    lines = [sheet.texts(row) for row in rows]
    for texts in header_rows.joined(*lines) if rows[1:] else lines:
        if recognition.is_daily(texts, below):
            yield Heading(sheet, layout, texts, title, [KINDS["daily"]])
        else:
            header = header_rows.without_notes(texts, below)
            kinds = recognition.kinds_for(header, f"{title} {sheet.name} {name}")
            yield Heading(sheet, layout, header, title, kinds)


def _headless(sheet: Sheet, row: int) -> Heading:
    top = [sheet.texts(each) for each in range(1, min(row + 12, len(sheet.rows)) + 1)]
    header = header_rows.supplied(top, min(row, len(top)) - 1) or [""] * max(map(len, top))
    layout = Layout(sheet.name, (), row, len(sheet.rows))
    return Heading(sheet, layout, header, _title(sheet, row), recognition.kinds_for(header, ""))


def _on_its_side(sheet: Sheet, layout: Layout) -> Heading | None:
    """Series down the side and years along the top, turned so that years run down."""
    if layout.last_row - layout.first_row >= limits.MAX_COLUMNS:
        return None
    layout = replace(layout, turned=True)
    table, head = sheet.laid_out(layout)
    lines = [table.texts(row) for row in range(1, min(head, len(table.rows)) + 1)] or [[""]]
    corner, *labels = (" ".join(filter(None, each)) for each in zip(*lines, strict=True))
    header = ["year" if any(map(cells.year, sheet.texts(layout.header_rows[-1]))) else "", *labels]
    title = f"{_title(sheet, layout.header_rows[-1])} {corner}"
    return Heading(
        sheet, layout, header, title, recognition.kinds_for(header, "") or [KINDS[LAST_RESORT]]
    )


def _matched(heading: Heading) -> dict[str, list[int]]:
    return recognition.matches(heading.kinds[0], heading.header) if heading.kinds else {}


def _rank(heading: Heading) -> tuple[bool, int, int]:
    """Of two headers for one table, the better also tells more of its columns apart."""
    kind = heading.kinds[0].id if heading.kinds else LAST_RESORT
    meanings = {*_matched(heading), *(["date"] if kind == "daily" else [])}
    return kind != LAST_RESORT, len(meanings), len(set(heading.header) - {""})


def _best(sheet: Sheet, name: str, start: int = 1) -> Heading | None:
    """A row of years outranks the words above it, such as 'Stream' and 'Year'."""
    return max(
        _headings(sheet, name, start), key=lambda h: (h.layout.turned, _rank(h)), default=None
    )


def _top(sheet: Sheet, start: int = 1) -> Iterator[tuple[int, list[str]]]:
    """The rows that could be a header, which have two cells or more."""
    for row in range(start, min(start + limits.HEADER_ROWS, len(sheet.rows) + 1)):
        if sum(map(bool, texts := sheet.texts(row))) > 1:
            yield row, texts


def _headings(sheet: Sheet, name: str, start: int) -> Iterator[Heading]:
    """Rows above the first row of figures, since a footnote below may look like a header."""
    found = False
    for row, texts in _top(sheet, start):
        figures = sum(bool(cells.figure(text)) or cells.is_missing(text) for text in texts if text)
        if found and figures > 1 and (cells.year(texts[0]) or not header_rows.is_words(texts)):
            return
        if headed := _alone_or_with_the_row_above(sheet, row, name):
            found = True
            yield from headed
        elif headers.year_columns(texts):
            layout = Layout(sheet.name, (row,), row + 1, len(sheet.rows))
            yield from filter(None, [_on_its_side(sheet, layout)])
            return
        elif not found and start == 1 and (headless := _headless(sheet, row)).kinds:
            yield headless
            return


def _alone_or_with_the_row_above(sheet: Sheet, row: int, name: str) -> list[Heading]:
    """Both rows come first where the upper changes the meaning, as the first of equals wins."""

    def repeats(heading: Heading) -> int:
        names = [heading.header[at] for columns in _matched(heading).values() for at in columns]
        return len(names) - len(set(names))

    alone = [each for each in _headed(sheet, (row,), name) if each.kinds]
    paired = row > 1 and header_rows.may_join(sheet.texts(row - 1), sheet.texts(row))
    both = [each for each in _headed(sheet, (row - 1, row), name) if each.kinds] if paired else []
    # 'Count' under each of two streams needs the row above.
    if alone and any(repeats(alone[0]) > repeats(h) for h in both if h.kinds == alone[0].kinds):
        alone = []
    return sorted([*alone, *both], key=lambda h: bool(alone) and _matched(h) == _matched(alone[0]))


def _by_hand(sheet: Sheet, name: str) -> Heading | None:
    """No header is familiar, so the wordiest row is offered for the user to name its columns."""
    words = {row: sum(bool(t) and not cells.figure(t) for t in texts) for row, texts in _top(sheet)}
    if not words:
        return None
    row = max(words, key=words.__getitem__)
    return replace(
        next(_headed(sheet, (row,), name)) if words[row] else _headless(sheet, row), kinds=[]
    )


def key_of(heading: Heading) -> str | None:
    """A digest of the header's words, whatever their case and punctuation."""
    words = "|".join(map(headers.words, heading.header)).rstrip("|")
    return hashlib.sha256(words.encode()).hexdigest()[:16] if heading.layout.header_rows else None


def _recalled(sheet: Sheet, account: Account) -> Heading | None:
    """The first header that has a remembered mapping, however unlike a header it looks."""
    if not account.memories or account.said("remembered") == "no":
        return None
    # Only a row that has a remembered header's words is worth a closer look.
    known = {
        w for m in account.memories.values() for w in headers.words(" ".join(m["header"])).split()
    }
    for row, texts in _top(sheet):
        if not (
            known.intersection(headers.words(" ".join(texts)).split())
            or headers.year_columns(texts)
        ):
            continue
        found = [*_headed(sheet, (row,), account.name)]
        found += _headed(sheet, (row - 1, row), account.name) if row > 1 else ()
        if headers.year_columns(texts):
            found += filter(None, [_on_its_side(sheet, found[0].layout)])
        if heading := next((each for each in found if key_of(each) in account.memories), None):
            return heading
    return None


def _remembered_kind(heading: Heading, account: Account) -> str | None:
    memory = account.memories.get(key_of(heading) or "")
    if (
        not memory
        or memory["kind"] not in KINDS
        or account.said("kind") not in (None, memory["kind"])
    ):
        return None
    answers = listed_briefly([f"{k.partition('@')[0]}={a}" for k, a in memory["answers"].items()])
    saying = f"The mapping remembered for this header is used: {answers or memory['kind']}."
    question = "Should the mapping remembered for this header be used?"
    if account.settle("remembered", question, _YES_OR_NO, "yes") == "no":
        return None
    account.tell(Notice(saying, code="remembered"))
    account.recalled = memory["answers"]
    return str(memory["kind"])


def settle_kind(heading: Heading, account: Account) -> Kind:
    header, rows = heading.header, heading.layout.header_rows
    possible = [kind.id for kind in heading.kinds]
    below = heading.sheet.rows[heading.layout.first_row - 1 :]
    if possible[:1] == ["sst_grid"] and possible[1:] and recognition.is_one_place(header, below):
        del possible[0]
    if possible[:1] == ["weekly"] and recognition.regions_of_districts(
        header, below[:ROWS_SAMPLED]
    ):
        possible.insert(0, "fish_tickets")
    if "fishery" in account.defaults and not set(possible[:1]) & set(WEEKLY_KINDS):
        possible.insert(0, "fishery")
    preferred = account.defaults.get("prefer")
    assumed = _remembered_kind(heading, account)
    assumed = assumed or (preferred if preferred in possible else next(iter(possible), None))
    by_fit = sorted(KINDS.values(), key=lambda kind: -len(headers.match(header, kind.fields)))
    question = "What kind of table is it?"
    if assumed is None:
        names = [name[:40] for name in header if name]
        named = ", ".join([*names[:20], f"and {len(names) - 20} more"] if names[20:] else names)
        problem = (
            f"Its columns ({named}) match no kind of table" if rows else "It has no header row"
        )
        question = f"{problem}. Use the headers of a template, or say what kind it is."
    titles = {kind.id: kind.title for kind in (*heading.kinds, *by_fit)}
    kind = KINDS[account.settle("kind", question, titles, assumed)]
    if heading.layout.turned:
        account.note(
            "turned", "Years run along the top, so 'row' here means column, and 'column' means row."
        )
    elif not rows:
        account.warn(
            "no_header", f"There is no header row, so the table is read as {kind.title.lower()}."
        )
    elif rows[1:]:
        account.note(
            "header", f"The header is in rows {rows[0]} and {rows[1]}, which are read together."
        )
    elif heading.title:
        account.note("header", f"The header is in row {rows[0]}; the rows above it are not data.")
    return kind
