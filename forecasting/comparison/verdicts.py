"""What a scoreboard's years can and cannot show, in words."""

from forecasting import phrasing
from forecasting.backtesting import Backtest
from forecasting.comparison.confidence_set import CONFIDENCE
from forecasting.comparison.scoreboard import Scoreboard
from forecasting.preseason.forecaster import DEFAULT_MODEL

HOW_RULED_OUT = (
    "Each dot is a family's best model. A hollow dot is ruled out as the best of all, with "
    f"{phrasing.percent(CONFIDENCE)} confidence, after allowing for the number of models tried. A "
    "model that is not ruled out may still be far worse."
)


def how_sure(board: Scoreboard) -> str:
    if not board.within_noise:
        return "Its lead is more than chance."
    years, left = len(board.years), len(board.ranking) - len(board.ruled_out)
    out = f", though they rule out {len(board.ruled_out)} more" * bool(board.ruled_out)
    span = f"{years} years are" if years > 1 else "one year is"
    return f"But {span} too few to tell which of {left} models is truly best{out}."


def on_official_ranges(board: Scoreboard) -> tuple[Backtest, Backtest] | None:
    """The official record and ours, on the years in which the agency gave a range."""
    records = {**board.partial, **board.records}
    if "official" not in records or not (official := records["official"].with_ranges()).n:
        return None
    return official, records[DEFAULT_MODEL].over(official.years)


def against_official(board: Scoreboard) -> str:
    if not (records := on_official_ranges(board)):
        return ""
    official, ours = records
    agency = board.forecaster.fishery.agency
    leader = f"the {agency} forecasts lead" if official.crps < ours.crps else "the blend leads"
    return (
        f"CRPS needs a range, which the {agency} forecasts have in "
        f"{phrasing.year_runs(official.years)}. On those years {leader}: the {agency} CRPS is "
        f"{official.crps:.3f}, and the recommended blend's {ours.crps:.3f}."
    )
