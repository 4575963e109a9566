"""A processor's volumes, commitment and weekly landings, from a harvest forecast."""

from forecasting.planning.season_plan import Plan, Plant

__all__ = ["Plan", "Plant"]
