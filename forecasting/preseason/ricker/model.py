"""The posterior predictive run or harvest, for one region or the sum of both."""

from __future__ import annotations

from dataclasses import dataclass

from forecasting.climate import covariate_name
from forecasting.distribution import Distribution
from forecasting.phrasing import listed, percent, year_runs
from forecasting.preseason.known import Known
from forecasting.preseason.model import Forecast
from forecasting.preseason.ricker import posterior, stock

PAPER_COVARIATES = ("air", "sst", "upwelling", "scales")


@dataclass(frozen=True)
class Ricker:
    """`fractions` are the shares of the NSE and SSE runs harvested; by default the recent ones."""

    id: str
    name: str
    covariates: tuple[str, ...]
    fractions: tuple[float, float] | None = None
    family: str = "Bayesian Ricker"

    def fits(self, known: Known) -> list[stock.StockFit]:
        usable = stock.usable_covariates(known, self.covariates)
        return [stock.fit_stock(known, region, usable) for region in stock.stocks_of(known.region)]

    def fraction(self, known: Known, region: str) -> tuple[float, str]:
        """The harvest fraction, and a note on where it came from."""
        if self.fractions:
            share, source = self.fractions[stock.STOCKS.index(region)], "as chosen"
        else:
            share, years = stock.recent_fraction(known, region)
            source = f"as in {year_runs(years)}"
        return share, f"{percent(share)} of the {region} run is taken as harvested, {source}."

    def forecast(self, known: Known) -> Forecast:
        fits = self.fits(known)
        draws = [posterior.predict_run(fit, posterior.draw_posterior(fit)) for fit in fits]
        notes = [f"It is fitted to brood years {year_runs(fits[0].brood_years)}."]
        if known.target == "harvest":
            for each, fit in zip(draws, fits, strict=True):
                share, note = self.fraction(known, fit.region)
                each *= share
                notes.append(note)
        if len(fits) == 2:
            correlation = stock.error_correlation(*fits)
            draws = [posterior.correlated_sum(draws[0], draws[1], correlation)]
            notes.append(f"The two regions' errors have a correlation of {correlation:.2f}.")
        unknown = [covariate_name(c) for c in self.covariates if c not in fits[0].covariates]
        warning = f"Left out as unknown for brood year {known.year - 2}: {listed(unknown)}."
        distribution = Distribution.from_samples(draws[0])
        return Forecast(known.year, self.id, distribution, tuple(notes), (warning,) * bool(unknown))


RICKER_MODELS = (
    Ricker("ricker", "Spawners + Adkison's covariates, where known", PAPER_COVARIATES),
    Ricker("ricker-alone", "Spawners alone", ()),
    Ricker("ricker-basin", "Spawners + PDO and North Pacific Index", ("pdo", "npi")),
)
