"""The oversold audiences of a plan, and the contracts behind each."""

from dataclasses import dataclass, replace

import numpy as np

from gdplanner.engine.arrays import Flags, Floats
from gdplanner.engine.figures import count
from gdplanner.engine.losses import Losses, all_losses
from gdplanner.engine.plan import Plan
from gdplanner.engine.segments import UNKNOWN, Groups, Segments
from gdplanner.engine.targeting import Rule, Targeting

NOTICEABLE = 0.5  # impressions: a smaller shortage rounds to none


@dataclass(frozen=True, eq=False)
class Oversold:
    """Cells that are planned beyond their supply, and are tied together by contracts."""

    audience: Targeting  # the narrowest that covers the cells
    short_by_day: Floats
    short_by_contract: dict[int, float]  # if all on a cell share the loss; largest first
    sponsorships: bool = False  # whether it is their shares that add up to more than 100%


def oversold_audiences(plan: Plan, segments: Segments) -> list[Oversold]:
    """Largest shortage first."""
    standard, sponsored = all_losses(plan)
    found = _audiences(plan, segments, standard) if standard else []
    if sponsored:
        found += [replace(one, sponsorships=True) for one in _audiences(plan, segments, sponsored)]
    return sorted(found, key=lambda oversold: -oversold.short_by_day.sum())


def _audiences(plan: Plan, segments: Segments, losses: Losses) -> list[Oversold]:
    contract, cell, day, segment, short = losses
    same_cell = cell[1:] == cell[:-1]
    rivals = np.unique(np.stack([contract[1:], contract[:-1]], axis=1)[same_cell], axis=0)
    by_contract = np.bincount(contract, short)

    found = []
    for members in _groups(np.unique(contract).tolist(), rivals.tolist()):
        rows = np.isin(contract, list(members))
        if short[rows].sum() < NOTICEABLE:
            continue
        covered = np.bincount(segment[rows], minlength=len(segments)) > 0
        live = plan.forecast[np.unique(day[rows])].sum(axis=0) > 0
        ranked = sorted(members, key=lambda member: (-by_contract[member], member))
        found.append(
            Oversold(
                audience=describe(segments, covered, live),
                short_by_day=np.bincount(day[rows], short[rows], len(plan.supply)).astype(float),
                short_by_contract={member: count(by_contract[member]) for member in ranked},
            )
        )
    return found


def _groups(contracts: list[int], rivals: list[list[int]]) -> list[set[int]]:
    """The connected components. Importing NetworkX for this took a tenth of the `plan` command."""
    group_of = {contract: {contract} for contract in contracts}
    for one, other in rivals:
        smaller, larger = sorted((group_of[one], group_of[other]), key=len)
        if smaller is not larger:
            larger |= smaller
            group_of.update(dict.fromkeys(smaller, larger))
    return list({id(group): group for group in group_of.values()}.values())


def describe(segments: Segments, covered: Flags, live: Flags) -> Targeting:
    """The fewest rules that take in the covered segments and the fewest other live ones."""
    if isinstance(segments, Groups):
        return describe(segments.finest, covered[segments.group_of], live[segments.group_of])

    def has(attribute: int, among: Flags) -> Flags:
        """By value."""
        codes = segments.codes[:, attribute][among]
        return np.bincount(codes, minlength=len(segments.values[attribute])) > 0

    is_used = [has(attribute, covered) for attribute in range(len(segments.attributes))]
    used = dict(enumerate(map(np.flatnonzero, is_used)))
    passes = {a: is_used[a].take(segments.codes[:, a]) for a in used}

    def reach(attributes: set[int]) -> int:
        return int(np.logical_and.reduce([live, *(passes[a] for a in attributes)]).sum())

    # In sparse traffic one rule implies others, which would only be noise.
    needed = set(used)
    for attribute in sorted(used, key=lambda a: -len(used[a])):
        if reach(needed - {attribute}) == reach(needed):
            needed.remove(attribute)

    rules = []
    for attribute in sorted(needed):
        names = segments.values[attribute]
        others = np.flatnonzero(has(attribute, live) & ~is_used[attribute])
        left_out = [names[code] for code in others if names[code] != UNKNOWN]
        exclude = 0 < len(left_out) < len(used[attribute]) / 2
        values = left_out if exclude else [names[code] for code in used[attribute]]
        rules.append(Rule(segments.attributes[attribute], exclude, tuple(values)))
    return Targeting(tuple(rules))
