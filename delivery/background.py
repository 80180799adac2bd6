"""Registers the jobs of each room."""

from delivery.simulation import jobs  # noqa: F401
