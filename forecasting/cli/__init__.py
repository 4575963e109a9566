"""The `pinkcast` command."""

from forecasting.cli.dispatch import main

__all__ = ["main"]
