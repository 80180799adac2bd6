"""Registers the jobs of each room."""

import delivery.curves.jobs
import delivery.simulation.jobs  # noqa: F401
