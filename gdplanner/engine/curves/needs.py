"""The few lines that need their curve, and what ad operations should do about each."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from gdplanner.engine.arrays import Flags, Floats, Ints
from gdplanner.engine.curves.lines import Lines
from gdplanner.engine.curves.server import curve_pace, deliver, own_pace
from gdplanner.engine.plan import Plan

_NOTICEABLE = 0.01  # of a goal
_LEAST_RELIEF = 0.75  # of what a line misses on its own, which curves must bring it under
_ROUNDS = 4
_MOST_RIVALS = 3  # that are slowed for one line in one round


class Action(StrEnum):
    FRONT_LOAD = "front_load"  # it must get ahead of its own pace in these days
    SLOW_DOWN = "slow_down"  # it must leave traffic to others in these days
    FOLLOW = "follow"  # it is short on its own, but neither of those would help


@dataclass(frozen=True)
class Need:
    contract: int
    action: Action
    first_day: int
    last_day: int
    impressions: int  # how far ahead of its own pace it gets in those days, or how far behind
    short_alone: int  # what it misses of its curve if every line paces itself
    short_steered: int  # and if the lines that need their curves follow them
    protects: tuple[int, ...]  # the contracts whose traffic it would otherwise take


def needs(plan: Plan, curves: Ints) -> list[Need]:
    """On the plan's supply, the most urgent first.

    The book is played through the server's model. The lines that fall short, and those most in
    their way, are given their curves, and it is played again to see who is still short.
    """
    lines, amounts = Lines.of(plan.demands, plan.inventory), curves.astype(np.float64)
    if not amounts.any():
        return []
    cells, paces = plan.inventory.cells, (curve_pace(lines, amounts), own_pace(lines))
    # A flight that outlasts the forecast has later days to finish in.
    within = lines.serves.sum(axis=1) / np.maximum(lines.days_left[:, 0], 1)
    owed = np.minimum(amounts.sum(axis=1), lines.goals * within)

    def short_of(delivered: Floats) -> Floats:
        short = owed - delivered.sum(axis=1)
        return np.where(short >= np.maximum(_NOTICEABLE * lines.goals, 1), short, 0)

    alone, _ = delivered, starved = deliver(lines, cells, paces[1])
    # Nobody is asked to make way for a line that stays short even if every line follows its curve.
    at_best = short_of(deliver(lines, cells, paces[0])[0])
    is_past_help = at_best > _LEAST_RELIEF * short_of(alone)
    following = np.zeros(len(owed), np.bool_)
    protects: dict[int, list[int]] = {}
    for _ in range(_ROUNDS):
        short, before = short_of(delivered), following.sum()
        over = np.maximum(delivered - amounts, 0) * ~following[:, np.newaxis]
        for line, rivals in _rivals(lines, cells, short, starved, over).items():
            following[line] = True
            for rival in () if is_past_help[line] else rivals:
                following[rival] = True
                protects.setdefault(rival, []).append(line)
        if following.sum() == before:
            break
        delivered, starved = deliver(lines, cells, np.where(following[:, np.newaxis], *paces))

    short_alone, short_steered = short_of(alone), short_of(delivered)
    found = [
        Need(
            line,
            *_advice(amounts[line] - alone[line], lines.serves[line], line in protects),
            short_alone=round(short_alone[line]),
            short_steered=round(short_steered[line]),
            protects=tuple(sorted({*protects.get(line, ())})),
        )
        for line in np.flatnonzero(following).tolist()
    ]
    return sorted(found, key=lambda need: (need.first_day, -need.short_alone, need.contract))


def _rivals(
    lines: Lines, cells: Floats, short: Floats, starved: Flags, over: Floats
) -> dict[int, list[int]]:
    """For each short line: who ran furthest over their curves in its audience as it starved."""
    victims, sizes = np.flatnonzero(short), cells.sum(axis=0).astype(np.float32)
    overlap = (lines.reach[victims] * sizes) @ lines.reach.T / np.maximum(lines.reach @ sizes, 1e-9)
    harm = overlap * (starved[victims] @ over.T)
    harm[np.arange(len(victims)), victims] = 0
    found = {}
    for line, by_rival in zip(victims.tolist(), harm, strict=True):
        worst = np.argsort(-by_rival, kind="stable")[:_MOST_RIVALS]
        needed = by_rival[worst].cumsum() - by_rival[worst] < short[line]
        found[line] = worst[needed & (by_rival[worst] > _NOTICEABLE * short[line])].tolist()
    return found


def _advice(lead: Floats, serves: Flags, in_the_way: bool) -> tuple[Action, int, int, int]:
    """`lead` is by day: the curve, less what the line gets on its own."""
    # A line that must make way late in its flight can do so only by getting ahead first.
    so_far = lead.cumsum()
    holds_back = in_the_way and -so_far.min() > so_far.max()
    action = Action.SLOW_DOWN if holds_back else Action.FRONT_LOAD
    first, last, amount = _best_run(-lead if action == Action.SLOW_DOWN else lead)
    if amount < 1:
        days = np.flatnonzero(serves)
        action, first, last = Action.FOLLOW, int(days[0]), int(days[-1])
    return action, first, last, round(amount)


def _best_run(gains: Floats) -> tuple[int, int, float]:
    """The shortest run of days with the largest sum: its first and last day, and that sum."""
    sums = np.append(0, gains.cumsum())
    end = int(np.argmax(sums - np.minimum.accumulate(sums)))
    first = end - int(np.argmin(sums[end::-1]))
    return first, end - 1, float(sums[end] - sums[first])
