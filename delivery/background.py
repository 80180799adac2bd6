"""Registers the jobs of each room."""

import delivery.alerts.jobs
import delivery.curves.jobs
import delivery.simulation.jobs  # noqa: F401
