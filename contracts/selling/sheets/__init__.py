"""Importing sheets: matching rows to deals, the preview, and undoing."""
