"""Parts of the Inseason page."""
