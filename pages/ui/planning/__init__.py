"""Parts of the Planning page."""
