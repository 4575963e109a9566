"""Parts of the Risk explorer page."""
