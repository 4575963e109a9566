"""Pink salmon fisheries other than Southeast's: three that are bundled, and an office's own."""
