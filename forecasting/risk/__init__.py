"""The risks of management error at a precautionary reference point (Bernard et al. 2009)."""

from forecasting.risk.assessment import Assessment, assess
from forecasting.risk.series import Series, stocks

__all__ = ["Assessment", "Series", "assess", "stocks"]
