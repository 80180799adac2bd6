"""Keeping the book in step with an ad server. seam.py has all that one must provide."""
