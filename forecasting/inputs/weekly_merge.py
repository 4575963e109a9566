"""How new weeks meet those in use: which figures they outdate, and one unit of effort for all."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.fishery import REGIONS, SUBREGIONS
from forecasting.inputs import wholes
from forecasting.phrasing import listed, year_runs

_CATCH = ["catch", "cumulative_catch"]
_EFFORT = ["effort", "effort_unit", "seine_catch"]
_CPUE = ["cpue", "cumulative_cpue"]
_SEXES = ["male_share", "sampled"]
_MOST_SEASONS_NAMED = 3
_ROUNDING = 0.005


def effort_unit(weekly: pd.DataFrame) -> str | None:
    """None where it is not stated."""
    units = weekly.reindex(columns=["effort_unit"])["effort_unit"].dropna()
    return str(units.iloc[0]) if len(units) else None


def _giving(weeks: pd.DataFrame, columns: list[str]) -> pd.Index:
    return weeks.reindex(columns=columns).dropna(how="all").index


def _fished(weeks: pd.DataFrame) -> pd.Index:
    """No effort is the same in any unit, so only these weeks have one."""
    return weeks.index[weeks.reindex(columns=["effort"])["effort"] > 0]


def _marks(weeks: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    """1 for each week and place that has any of these figures."""
    return wholes.side_by_side(weeks.loc[_giving(weeks, columns)].assign(mark=1), "mark")


def _astray(places: pd.DataFrame, total: pd.Series[float], whole: str) -> pd.Series[bool]:
    """Where all the parts miss the total, or only some are known and already pass it."""
    all_known = wholes.of_parts(wholes.summed(places), whole)
    at_least = places.fillna(dict.fromkeys(SUBREGIONS, 0.0))
    excess = wholes.of_parts(wholes.summed(at_least), whole) - total
    return (excess > _ROUNDING * total) | (total - all_known > _ROUNDING * total)


def _places(weeks: pd.Index) -> str:
    return listed(name for code, name in REGIONS.items() if code in weeks.unique("region"))


def _in_words(weeks: pd.Index) -> str:
    """'week 29–30 of 2027', or just the years where they are many."""
    seasons = weeks.to_frame(index=False).groupby("year")["week"].unique()
    if len(seasons) > _MOST_SEASONS_NAMED:
        return year_runs(seasons.index)
    return listed(
        f"week{'s' * (len(each) > 1)} {year_runs(each)} of {year}" for year, each in seasons.items()
    )


@dataclass(frozen=True, eq=False)
class WeeklyMerge:
    """Both frames are indexed by their keys. A blank in the new one says nothing."""

    old: pd.DataFrame
    new: pd.DataFrame

    def _wholes_covered(self, columns: list[str]) -> pd.Index:
        """Wholes in use that have a new part, and whose parts are now all in."""
        old, new = (_marks(side, columns) for side in (self.old, self.new))
        old, new = old.align(new)
        present = wholes.summed(new.fillna(old))
        covered = {
            whole: old[whole].notna()
            & new[whole].isna()
            & new[wholes.within(whole)].notna().any(axis=1)
            & wholes.of_parts(present, whole).notna()
            for whole in wholes.WHOLES
        }
        return wholes.keys_where(pd.DataFrame(covered))

    @cached_property
    def wholes_outdated(self) -> pd.Index:
        """A whole's catch gives way to its parts' newer ones, once all of them are in."""
        return self._wholes_covered(_CATCH)

    @cached_property
    def _parts_outdated(self) -> pd.Index:
        """Parts in use that do not add up to a newer figure for their whole."""
        old, new = _marks(self.old, _CATCH).align(_marks(self.new, _CATCH))
        outdated = old.notna() & False
        for column in _CATCH:
            given = wholes.side_by_side(self.new, column).reindex(old.index)
            standing = self._laid_over(column).reindex(old.index)
            for whole in wholes.WHOLES:
                inside = wholes.within(whole)
                astray = _astray(standing.mask(outdated), given[whole], whole)
                outdated.loc[astray, inside] |= old[inside].notna() & new[inside].isna()
        return wholes.keys_where(outdated)

    def _laid_over(self, column: str) -> pd.DataFrame:
        """Each place's figure once the new weeks are in. A total to date may be a sum of weeks."""
        gone = _giving(self.new, _CATCH).union(self.wholes_outdated)
        both = self.new.combine_first(self.old[~self.old.index.isin(gone)]).sort_index()
        places = wholes.side_by_side(both, column)
        if column == "catch":
            return places
        return places.fillna(wholes.side_by_side(both, "catch").groupby("year").cumsum())

    @cached_property
    def _stale(self) -> pd.Index:
        """Weeks whose catch changes, so that the effort in use no longer goes with it."""
        both = _giving(self.old, _CATCH).intersection(_giving(self.new, _CATCH))
        old, new = (each.reindex(both, columns=_CATCH) for each in (self.old, self.new))
        before = wholes.stacked(wholes.summed(wholes.side_by_side(self.old, "catch")))
        after = wholes.stacked(wholes.summed(self._laid_over("catch")))
        moved = before.index[~np.isclose(before, after.reindex(before.index).fillna(before))]
        same_sum = before.index.intersection(after.index).difference(moved)
        changed = both[~(old == new).any(axis=1)].union(moved).union(self._parts_outdated)
        return changed.union(self.wholes_outdated.difference(same_sum))

    @cached_property
    def _units_clash(self) -> bool:
        standing = _fished(self.old).difference(self._stale)
        differ = effort_unit(self.old) != effort_unit(self.new)
        return differ and not standing.empty and not _fished(self.new).empty

    @cached_property
    def _taken(self) -> pd.DataFrame:
        return self.new.drop(columns=_EFFORT, errors="ignore") if self._units_clash else self.new

    def sides(self) -> tuple[pd.DataFrame, pd.DataFrame]:
        """The weeks in use without what is outdated, and the new ones to lay over them."""
        old, new = self.old.copy(), self._taken.copy()
        with_effort = _giving(new, ["effort"])
        outdated = self.wholes_outdated.union(self._parts_outdated)
        effort_outdated = self._stale.union(with_effort)
        if not self._units_clash:
            effort_outdated = effort_outdated.union(self._wholes_covered(["effort"]))
        for weeks, columns in (
            (_giving(new, _CATCH).union(outdated), [*_CATCH, "days_reported"]),
            (effort_outdated, _EFFORT),
            (_giving(new, _CPUE), _CPUE),
            (with_effort, ["cpue"]),
            (_giving(new, _SEXES), _SEXES),
        ):
            old.loc[old.index.isin(weeks), old.columns.intersection(columns)] = np.nan
        unit = effort_unit(old if _fished(new).empty else new)
        for side in (old, new):
            if "effort" in side and (unit or "effort_unit" in side):
                side["effort_unit"] = pd.Series(unit, side.index, "str").where(
                    side["effort"].notna()
                )
        return old, new

    def losses(self) -> list[str]:
        stale = _fished(self.old).intersection(self._stale)
        renewed = wholes.summed(wholes.side_by_side(self._taken, "effort")).notna()
        for whole in wholes.WHOLES:
            renewed.loc[renewed[whole], wholes.within(whole)] = True
        if len(dropped := stale.difference(wholes.keys_where(renewed))):
            return [
                f"This changes the catch of {_in_words(dropped)}, so the effort that went with the "
                "earlier catch is removed. Give the effort again to have a CPUE there."
            ]
        before, after = self._unit_names()
        if len(stale) and before != after and not _fished(self._taken).empty:
            return [f"This replaces all of the effort in use, in {before}, with effort in {after}."]
        return []

    def cautions(self) -> list[str]:
        found = []
        if len(parts := self._parts_outdated):
            found.append(
                f"The catches in use for {_places(parts)} in {_in_words(parts)} do not add up to "
                "this newer figure for their whole, so they are removed. Tickets with statistical "
                "areas, or a row for each subregion, would give them again."
            )
        if len(exceeded := self._wholes_exceeded()):
            found.append(
                f"A part's catch in {_in_words(exceeded)} is now above the one in use for "
                f"{_places(exceeded)}, which stands until its other parts are given too."
            )
        if self._units_clash:
            before, after = self._unit_names()
            found.append(
                f"The effort in use is in {before} and this effort is in {after}. One history "
                "has one unit, so this effort is not used; the other figures are. To use it, "
                "first empty the effort column of 'Weekly catch' on the Data page, or start a "
                "history of your own files with it."
            )
        counted = [
            (side.reindex(columns=["counted"])["counted"] == 1).any()
            for side in (self.old, self.new)
        ]
        caught = _giving(self.old, _CATCH).difference(self.new.index)
        if counted == [False, True] and len(caught):
            found.append(
                f"These are counts, but the figures in use for {_in_words(caught)} are catches. "
                "The forecast will take them all as one series."
            )
        return found

    def _wholes_exceeded(self) -> pd.Index:
        standing = self._laid_over("catch")
        new = wholes.side_by_side(self.new, "catch").reindex(standing.index)
        exceeded = {
            whole: new[whole].isna() & (new[wholes.within(whole)].max(axis=1) > standing[whole])
            for whole in wholes.WHOLES
        }
        return wholes.keys_where(pd.DataFrame(exceeded))

    def _unit_names(self) -> list[str]:
        return [effort_unit(side) or "an unstated unit" for side in (self.old, self.new)]
