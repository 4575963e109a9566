"""Parts of the Preseason page."""
