"""The running account of one file: what was understood, changed, doubted and chosen."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from forecasting.errors import InputError
from forecasting.phrasing import listed

Level = Literal["note", "warning"]


@dataclass(frozen=True)
class Notice:
    """`rows` are numbered as a spreadsheet shows them; `action` is what was done to them."""

    text: str
    level: Level = "note"
    rows: tuple[int, ...] = ()
    action: Literal["", "dropped", "changed"] = ""

    def __str__(self) -> str:
        if not self.rows:
            return self.text
        more = [f"{len(self.rows) - 6:,} more"] if len(self.rows) > 6 else []
        where = f"Row{'s' * (len(self.rows) > 1)} {listed([*self.rows[:6], *more])}"
        return f"{where}{f' {self.action}' if self.action else ''}: {self.text}"


@dataclass(frozen=True)
class Doubt:
    """Something that the user may settle. `options` maps each answer to its words."""

    key: str
    question: str
    options: Mapping[str, str]
    answer: str | None


class RefusedFile(InputError):
    """A file that was not read. `doubts` hold what had been assumed, which may be the cause."""

    doubts: tuple[Doubt, ...] = ()


class NeedsChoice(RefusedFile):
    """A file that can be read in two ways. Pass `choices={doubt.key: answer}` to settle it."""

    def __init__(self, name: str, doubt: Doubt) -> None:
        super().__init__(f"{name}: {doubt.question}")
        self.doubt = doubt


@dataclass
class Account:
    name: str
    choices: Mapping[str, str]
    defaults: Mapping[str, str]
    notices: list[Notice] = field(default_factory=list)
    doubts: dict[str, Doubt] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)

    def note(self, text: str, rows: Iterable[int] = ()) -> None:
        self.notices.append(Notice(text, "note", tuple(rows)))

    def warn(self, text: str, rows: Iterable[int] = ()) -> None:
        self.notices.append(Notice(text, "warning", tuple(rows)))

    def settle(
        self,
        key: str,
        question: str,
        options: Mapping[str, str],
        assumed: str | None = None,
        saying: str = "",
        level: Level = "warning",
    ) -> str:
        """The user's answer, else the one assumed, with a notice `saying` so; else ask."""
        if key in self.doubts:
            return self.doubts[key].answer or ""
        answer = self.choices.get(key, self.defaults.get(key, assumed))
        if answer is None or answer not in options:
            wrong = "" if answer is None else f"'{answer}' is no choice for {key}. "
            raise NeedsChoice(self.name, Doubt(key, wrong + question, options, None))
        if saying and key not in self.choices and answer == assumed:
            self.notices.append(Notice(saying, level))
        self.doubts[key] = Doubt(key, question, options, answer)
        return answer
