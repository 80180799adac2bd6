"""Segments that have only just appeared, and those that have gone.

A run of empty days means little in a sparse segment. It counts as a birth or a death only when
chance would seldom have put all the days with traffic to one side of it.
"""

import numpy as np

from gdplanner.engine.arrays import Flags, Ints
from gdplanner.engine.forecast.days import Days

_CHANCE_OF_BIRTH = 0.001
_CHANCE_OF_DEATH = 0.01  # the costlier one to miss
_LONGEST_SILENCE = 56  # days


def lifespans(days: Days) -> tuple[Ints, Flags]:
    """By segment: the day of its birth (or the first of all), and whether it is dead."""
    active = days.counts > 0
    active_days, length = active.sum(axis=0), len(days)
    first, silence = active.argmax(axis=0), active[::-1].argmax(axis=0)
    born = np.where((1 - first / length) ** active_days < _CHANCE_OF_BIRTH, first, 0)
    dead = (1 - silence / (length - born)) ** active_days < _CHANCE_OF_DEATH
    return days.ordinals[born], dead | (silence >= _LONGEST_SILENCE)
