"""Parts of the Model comparison page."""
