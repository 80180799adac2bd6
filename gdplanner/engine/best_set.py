"""The set of candidates that is worth most among those that fit together.

For any set X of cells, a contract must put at least

    forced(X) = max(0, goal − Σ over its days of min(daily cap, what it may take outside X))

into X. By the max-flow min-cut theorem, what a book can't deliver is the largest
Σ forced(X) − supply(X) over all X. So a set of candidates fits if and only if, for every X,

    Σ over the set of forced(X)  ≤  supply(X) − Σ over the book of forced(X) + undeliverable.

A sponsorship is forced to take its share of X. It also shrinks what capped lines may take outside
X, which the cut leaves out: that makes the cut weaker, never wrong.

HiGHS maximises under the cuts known so far. The flow solver then either confirms its choice,
or returns the oversold cells as new cuts.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from gdplanner.engine.arrays import Flags, Floats
from gdplanner.engine.availability import shortage
from gdplanner.engine.inventory import Inventory
from gdplanner.engine.plan import Plan
from gdplanner.engine.terms import Demand
from gdplanner.engine.what_if import joint_effect

_LEVELS = 8  # cuts that are taken from one oversold plan's loads


@dataclass(frozen=True)
class BestSet:
    chosen: tuple[int, ...]
    value: float
    bound: float  # no set that fits is worth more

    @property
    def gap(self) -> float:
        return max(0.0, 1 - self.value / self.bound) if self.bound > 0 else 0.0


def best_set(
    plan: Plan,
    candidates: Sequence[Demand],
    values: Sequence[float],
    seconds_left: Callable[[], float],
    orders: Sequence[int] | None = None,
) -> BestSet:
    """Candidates with the same number in `orders` are taken or left together.

    When time runs out, the answer is the best set found, which always fits.
    """
    plan, members = plan.divided_for(candidates), defaultdict[int, list[int]](list)
    for index, order in enumerate(range(len(candidates)) if orders is None else orders):
        members[order].append(index)
    hopeful = [
        indexes
        for indexes in members.values()
        if sum(values[i] for i in indexes) > 0 and _fit(plan, [candidates[i] for i in indexes])
    ]
    worth = np.array([sum(values[i] for i in indexes) for indexes in hopeful])
    search = _Search(plan, [[candidates[i] for i in indexes] for indexes in hopeful], worth)
    search.run(seconds_left)
    chosen = sorted(index for order in np.flatnonzero(search.best) for index in hopeful[order])
    return BestSet(tuple(chosen), search.value, max(search.bound, search.value))


def _fit(plan: Plan, lines: list[Demand]) -> bool:
    if not all(line.goal > 0 and shortage(plan, line) <= plan.slack for line in lines):
        return False
    return len(lines) == 1 or joint_effect(plan, lines).fits


class _Search:
    def __init__(self, plan: Plan, candidates: list[list[Demand]], values: Floats) -> None:
        self._plan, self._candidates, self._values = plan, candidates, values
        self._rows: list[Floats] = []
        self._limits: list[float] = []
        self._already_full = (plan.cell_loads > 1 + 1e-12) | (plan.inventory.cells == 0)
        self.best: Flags = np.zeros(len(candidates), np.bool_)
        self.bound = float(values.sum())

    @property
    def value(self) -> float:
        return float(self._values[self.best].sum())

    def run(self, seconds_left: Callable[[], float]) -> None:
        choice: Flags | None = np.ones(len(self._candidates), np.bool_)
        while choice is not None and self.value < self.bound * (1 - 1e-9):
            # Dropping members until it fits gives a set to fall back on, and more cuts.
            while not self._try(choice) and seconds_left() > 0:
                choice = self._trimmed(choice)
                if self._values[choice].sum() <= self.value:
                    break
            if self.value >= self.bound * (1 - 1e-9):
                break
            choice = self._optimise(seconds_left()) if seconds_left() > 0 else None
        if not self.best.any() and len(self.best):
            self.best[np.argmax(self._values)] = True  # each fits alone

    def _try(self, choice: Flags) -> bool:
        lines = [line for index in np.flatnonzero(choice) for line in self._candidates[index]]
        effect = joint_effect(self._plan, lines)
        if effect.fits:
            if self._values[choice].sum() > self.value:
                self.best = choice.copy()
            return True
        after = effect.after
        parent = self._plan.inventory.columns.within(after.inventory.columns)
        taken_over = (after.inventory.cells == 0)[:, parent]
        for cells in _crowded_cells(after.cell_loads):
            self._add_cut(cells[:, parent] | self._already_full | taken_over)
        if any(line.share for line in lines):
            self._add_cut(self._already_full | taken_over)
            self._add_share_cuts(after)
        # A cut may be passed by less than HiGHS's tolerance. This one rules the choice out anyway.
        self._rows.append(choice.astype(np.float64))
        self._limits.append(float(choice.sum() - 1))
        return False

    def _add_cut(self, cells: Flags) -> None:
        plan = self._plan
        inventory = plan.inventory
        standard = [demand for demand in plan.demands if not demand.share]
        room = inventory.cells[cells].sum() - _forced(inventory, standard, cells).sum()
        room += plan.daily.oversold.sum() + plan.unplaceable.sum() + plan.slack
        firsts = np.cumsum([0, *map(len, self._candidates[:-1])])
        row = np.add.reduceat(_forced(inventory, list(chain(*self._candidates)), cells), firsts)
        if row.sum() > room:
            self._rows.append(row / row.max())
            self._limits.append(max(0.0, room) / row.max() + 1e-9)

    def _add_share_cuts(self, after: Plan) -> None:
        """On each of the most overclaimed segment-days, the shares must fit in what is free."""
        before, claimed = self._plan.inventory.claimed, after.inventory.claimed
        over = np.where((claimed > np.maximum(100, before)) & (after.forecast > 0), claimed, 0)
        for _ in range(_LEVELS):
            if not over.any():
                break
            day, segment = np.unravel_index(over.argmax(), over.shape)
            shares = [
                sum(d.share * d.match[segment] * d.serves(len(over))[day] for d in lines)
                for lines in self._candidates
            ]
            self._rows.append(np.array(shares) / 100)
            self._limits.append(max(0, 100 - int(before[day, segment])) / 100 + 1e-9)
            over[over == over.max()] = 0

    def _trimmed(self, choice: Flags) -> Flags:
        """Drop the worst value for the room that it takes, until the known cuts hold."""
        rows, limits, choice = np.array(self._rows), np.array(self._limits), choice.copy()
        while (over := rows @ choice - limits).max() > 0:
            relief = np.minimum(rows, np.maximum(over, 0)[:, np.newaxis]).sum(axis=0)
            choice[np.argmax(np.where(choice, relief / self._values, -1))] = False
        for index in np.argsort(-self._values):  # that may have made room for others
            if not choice[index] and (rows @ choice + rows[:, index] <= limits).all():
                choice[index] = True
        return choice

    def _optimise(self, seconds: float) -> Flags | None:
        scale = 1e4 / self._values.max()
        result = milp(
            -self._values * scale,
            integrality=np.ones(len(self._values), np.int64),
            bounds=Bounds(0, 1),
            constraints=LinearConstraint(np.array(self._rows), ub=np.array(self._limits)),
            options={
                "time_limit": max(0.01, seconds / 4),
                # While cuts are still missing, an exact optimum would be wasted.
                "mip_rel_gap": max(0.0, (1 - self.value / self.bound) / 4 - 1e-3),
            },
        )
        if result.x is None or result.mip_dual_bound is None:
            return None
        choice: Flags = result.x > 0.5
        is_exact = result.success and result.mip_gap < 1e-9
        proven = self._values[choice].sum() if is_exact else -result.mip_dual_bound / scale
        self.bound = min(self.bound, float(proven))
        return choice


def _crowded_cells(loads: Floats) -> Iterator[Flags]:
    """The cells at or above each of a few loads past 1, and those at each such load alone."""
    rounded = loads.round(10)
    levels = np.unique(rounded[rounded > 1])
    if len(levels) > _LEVELS:
        levels = levels[np.linspace(0, len(levels) - 1, _LEVELS).astype(int)]
    for level in levels:
        yield rounded >= level
        if level < levels[-1]:
            yield rounded == level


def _forced(inventory: Inventory, demands: Sequence[Demand], cells: Flags) -> Floats:
    columns, forced = inventory.columns, np.zeros(len(demands))
    outside = np.where(cells, 0.0, inventory.cells)
    is_way_out = columns.total(outside) > 0
    for index, demand in enumerate(demands):
        days = demand.serves(len(cells))
        if demand.share:
            inside = columns.mean(cells[days].astype(np.float64)) * inventory.forecast[days]
            forced[index] = (inside @ demand.match).sum() * demand.share / 100
        elif demand.is_capped:
            limits = columns.limits(demand)[columns.first_class] * demand.match[columns.segment]
            forced[index] = demand.goal - np.minimum(demand.daily_cap, outside[days] @ limits).sum()
        else:
            ways_out = int((is_way_out[days] @ demand.match).sum())
            forced[index] = demand.goal - (demand.daily_cap * ways_out if ways_out else 0)
    return np.maximum(0.0, forced)
