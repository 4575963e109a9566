"""Widgets, state and the page frame that the pages share."""
