"""The proposal and the insertion order, as PDF files."""
