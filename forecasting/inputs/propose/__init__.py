"""Every guess about what a file means, and nothing else. The result is one finished mapping."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from contextlib import suppress

from forecasting.inputs.account import FileAccount, NeedsChoice
from forecasting.inputs.mapping import FileMapping
from forecasting.inputs.propose import (
    climate,
    columns,
    daily,
    escapement,
    extent,
    fishery,
    layout,
    places,
    returns,
    species,
    survey,
    times,
    units,
    weekly,
)
from forecasting.inputs.propose.draft import MappingDraft
from forecasting.inputs.propose.preview import preview_of
from forecasting.inputs.sheet import Sheet

_USUAL = (species.settle, places.settle, times.settle, units.settle)
# What each kind does once the headers have been matched, in order.
_STEPS: dict[str, Sequence[Callable[[MappingDraft], None]]] = {
    "fish_tickets": (weekly.tickets, *_USUAL),
    "openings": (weekly.tickets, *_USUAL),
    "sex_samples": (weekly.samples, *_USUAL),
    "weekly": (weekly.measures, *_USUAL, weekly.by_figures),
    "daily": (daily.series, *_USUAL, daily.source, daily.running_totals),
    "survey": (survey.predictors, *_USUAL, survey.by_figures),
    "returns": (returns.parts, species.settle, returns.stock, *_USUAL[1:], returns.by_figures),
    "fishery": (species.settle, fishery.rows, fishery.predictors, units.settle),
    "climate": (climate.series, times.settle, climate.scales, units.settle),
    "escapement": (
        species.settle,
        escapement.stocks,
        escapement.plausible_stocks,
        units.settle,
        escapement.readable_stocks,
    ),
}


def propose(sheets: Sequence[Sheet], account: FileAccount) -> tuple[Sheet, FileMapping]:
    """The account keeps the mapping and its preview, even if questions or faults stop it."""
    heading = layout.find(sheets, account)
    draft = MappingDraft(heading, account)
    try:
        columns.assign(draft, layout.settle_kind(heading, account))
        if not account.questions:
            extent.settle(draft)
            for step in _STEPS.get(draft.kind.id, _USUAL):
                with suppress(NeedsChoice):  # it stays open, and is asked with any others
                    step(draft)
    finally:
        mapping = account.mapping = draft.frozen()
        account.preview = preview_of(sheets, heading.sheet, mapping, account)
    account.raise_if_stuck()
    return heading.sheet, mapping
