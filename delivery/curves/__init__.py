"""The pacing curves of the live book."""
