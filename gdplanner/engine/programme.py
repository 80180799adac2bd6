"""The best choice under the known cuts, by HiGHS.

A search finds thousands of cuts, and few of them matter at any one time. HiGHS is given only those
that are nearly tight or that its answers have broken. Leaving a cut out can only raise a bound.
"""

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, linprog, milp

from gdplanner.engine.arrays import Flags, Floats, Ints
from gdplanner.engine.cuts import Cuts

_NEARLY_TIGHT = 0.05  # of what the largest candidate in a cut takes
_ADDED_AT_ONCE = 20


class Programme:
    def __init__(self, cuts: Cuts, values: Floats) -> None:
        self._cuts, self._values = cuts, values
        self._scale = 1e4 / values.max(initial=1e-9)
        self._tight = self._broken = np.zeros(0, np.int64)  # by parts, and by whole choices
        self._parts, self._choice = np.ones(len(values)), np.zeros(len(values), np.bool_)
        self.bound = float(values.sum())  # no set that fits is worth more

    def relax(self) -> tuple[Floats, Floats]:
        """The best parts of candidates, and what it would cost to change each."""
        self._tight = self._tight[self._cuts.room(self._parts)[self._tight] < _NEARLY_TIGHT]
        while True:
            rows, limits = self._cuts.rows[self._tight], self._cuts.limits[self._tight]
            result = linprog(-self._values * self._scale, rows, limits, bounds=(0, 1))
            if result.x is None:
                return np.zeros_like(self._values), self._values
            self._parts, self._tight = result.x, self._with_most_broken(self._tight, result.x)
            if len(self._tight) == len(rows):
                break
        prices = np.maximum(0, -result["ineqlin"].marginals) / self._scale
        gains = self._values - (prices[:, np.newaxis] * rows).sum(axis=0)
        # Any prices give a bound, so this one owes nothing to the solver's tolerances.
        self.bound = min(self.bound, float(prices @ limits + gains.clip(0).sum()))
        return result.x, np.abs(gains)

    def optimise(self, undecided: int, seconds: float, to_beat: float) -> Flags | None:
        """With all but the closest calls as `relax` has them. None if time ran out."""
        parts, costs = self.relax()
        is_open = (parts > 1e-6) & (parts < 1 - 1e-6)
        is_open[np.argsort(costs)[:undecided]] = True
        taken = parts > 0.5
        self._broken = self._with_most_broken(self._broken, self._choice)
        used = np.union1d(self._tight, self._broken)
        result = milp(
            -self._values * self._scale,
            integrality=np.ones(len(parts), np.int64),
            bounds=Bounds(taken & ~is_open, taken | is_open),
            constraints=LinearConstraint(self._cuts.rows[used], ub=self._cuts.limits[used]),
            options={
                "time_limit": seconds,
                # While cuts are still missing, an exact optimum would be wasted.
                "mip_rel_gap": np.clip((1 - to_beat / self.bound) / 4 - 1e-3, 0, 0.005),
            },
        )
        if result.x is None or result.mip_dual_bound is None:
            return None
        self._choice = choice = result.x > 0.5
        if is_open.all():
            is_exact = result.success and result.mip_gap < 1e-9
            proven = (
                self._values[choice].sum() if is_exact else -result.mip_dual_bound / self._scale
            )
            self.bound = min(self.bound, float(proven))
        return self._choice

    def _with_most_broken(self, used: Ints, choice: Flags | Floats) -> Ints:
        room = self._cuts.room(choice)
        worst = np.argsort(room, kind="stable")[:_ADDED_AT_ONCE]
        return np.union1d(used, worst[room[worst] < 0])
