"""The male share against its usual curve, read as an early or a late run."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from forecasting.arrays import Floats
from forecasting.inseason.history import FEWEST_SAMPLED, SexSamples
from forecasting.inseason.season import Season
from forecasting.inseason.sex_index import FIRST_WEEK

# The paper's usual week had over 500 fish.
_THIN = 500
_ABOUT_USUAL_DAYS = 2
_FEWEST_YEARS = 3


@dataclass(frozen=True)
class TimingReading:
    """One district's shares by week. `days_late` is negative for an early run."""

    name: str
    shares: Floats
    usual: Floats
    sampled: Floats
    days_late: float | None

    @property
    def verdict(self) -> str | None:
        if self.days_late is None:
            return None
        if abs(self.days_late) < _ABOUT_USUAL_DAYS:
            return "on time"
        return "late" if self.days_late > 0 else "early"

    def sentence(self) -> str:
        if self.days_late is None:
            return f"{self.name} has too few samples to read the timing."
        so_far = f"{self.name}, over the season so far, has had"
        if self.verdict == "on time":
            return f"{so_far} about the usual share of males: the run looks on time."
        males = "more" if self.verdict == "late" else "fewer"
        days = (
            "over two weeks"
            if abs(self.days_late) > 14
            else f"roughly {abs(self.days_late):.0f} days"
        )
        return f"{so_far} {males} males than usual: the run looks {days} {self.verdict}."


def _reading(samples: SexSamples, season: Season, week: int) -> TimingReading | None:
    if season.year not in samples.years:
        return None
    row = samples.years.index(season.year)
    others = samples.shares[[season.may_see(year) for year in samples.years]]
    counts = np.isfinite(others).sum(axis=0)
    usual = np.nansum(others, axis=0) / np.where(counts >= _FEWEST_YEARS, counts, np.nan)
    so_far = np.arange(len(usual)) <= week
    shares, sampled = (
        np.where(so_far, each[row], np.nan) for each in (samples.shares, samples.sampled)
    )
    deviations = (shares - usual)[FIRST_WEEK:]
    weeks = np.flatnonzero(np.isfinite(usual))
    fall = -np.polyfit(weeks, usual[weeks], 1)[0] if len(weeks) > 2 else 0.0
    readable = fall > 0 and np.isfinite(deviations).any()
    days = float(7 * np.nanmean(deviations) / fall) if readable else None
    return TimingReading(samples.name, shares, usual, sampled, days)


def timing_readings(season: Season, week: int) -> list[TimingReading]:
    """The index's source first, then its cross-checks."""
    return [each for samples in season.history.sex if (each := _reading(samples, season, week))]


def timing_warnings(readings: list[TimingReading], week: int) -> list[str]:
    warnings = []
    verdicts = {reading.verdict: reading.name for reading in reversed(readings)}
    if "early" in verdicts and "late" in verdicts:
        warnings.append(
            f"The districts disagree: {verdicts['early']} reads early and {verdicts['late']} late. "
            "Check where the samples were taken before you lean on either."
        )
    for reading in readings[:1]:
        if np.isnan(reading.shares[week]):
            warnings.append(
                f"{reading.name} has no sample of {FEWEST_SAMPLED} fish or more in week {week}."
            )
        elif reading.sampled[week] < _THIN:
            warnings.append(
                f"Samples are thin: {reading.name} has {reading.sampled[week]:.0f} fish in week "
                f"{week}, and over {_THIN} is usual."
            )
    return warnings
