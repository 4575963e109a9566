"""Find a header that has a remembered mapping, and take up its answers."""

from __future__ import annotations

from forecasting.inputs import headers
from forecasting.inputs.account import FileAccount, listed_briefly
from forecasting.inputs.kinds import KINDS
from forecasting.inputs.propose import headings
from forecasting.inputs.propose.draft import Heading
from forecasting.inputs.sheet import Sheet

YES_OR_NO = {"yes": "yes", "no": "no"}


def heading_in(sheet: Sheet, account: FileAccount) -> Heading | None:
    """The first header that has a memory, however unlike a header it looks."""
    if not account.memories or account.said("remembered") == "no":
        return None
    known = " ".join(text for each in account.memories.values() for text in each["header"])
    words = set(headers.words(known).split())
    for row, texts in headings.top(sheet):
        years = headers.year_columns(texts)
        if not (years or words.intersection(headers.words(" ".join(texts)).split())):
            continue
        found = [*headings.in_rows(sheet, (row,), account.name)]
        found += headings.in_rows(sheet, (row - 1, row), account.name) if row > 1 else ()
        found += headings.on_its_side(sheet, found[0].layout) if years else ()
        if heading := next((each for each in found if each.key in account.memories), None):
            return heading
    return None


def recall(heading: Heading, account: FileAccount) -> str | None:
    """The remembered kind, if there is one and the user has not chosen another."""
    memory = account.memories.get(heading.key or "", {})
    if (kind := memory.get("kind")) not in KINDS or account.said("kind") not in (None, kind):
        return None
    question = "Should the mapping remembered for this header be used?"
    if account.settle("remembered", question, YES_OR_NO, "yes") == "no":
        return None
    account.recalled = {**memory["answers"]}
    answers = [f"{key.partition('@')[0]}={said}" for key, said in account.recalled.items()]
    text = f"The mapping remembered for this header is used: {listed_briefly(answers) or kind}."
    account.note("remembered", text)
    return str(kind)
