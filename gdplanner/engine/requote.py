"""Quoting a candidate again only if a change has reached it.

A candidate can push others out of its cells, and they can push more. Call all the cells that it can
reach in that way X. Each contract that it meets has only as much in X as it can't put elsewhere,
and no other has anything there. So X and the terms of those contracts settle its quote, but for
`z_flow`, which also takes each day's peak load. While all three stay the same, so does the quote.
"""

import hashlib
from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.availability import largest_first
from gdplanner.engine.figures import count
from gdplanner.engine.flow.room import within_reach
from gdplanner.engine.plan import Plan
from gdplanner.engine.quote import Quote, quote
from gdplanner.engine.terms import Demand
from gdplanner.engine.update import fingerprint

_MOST_KEPT = 5000  # candidates


class _Kept(NamedTuple):
    reach: bytes
    quote: Quote  # without `contending`, whose indexes change with the book
    held: Floats  # by contract that it meets: what that contends with


class Requoter:
    """Remembers each candidate's last quote."""

    def __init__(self) -> None:
        self._kept: dict[bytes, _Kept] = {}

    def quote(self, plan: Plan, candidate: Demand) -> Quote:
        if candidate.share:  # it changes the supply itself
            return quote(plan, candidate)
        key, held = fingerprint(candidate), np.zeros(len(plan.demands))
        reach, met = _reach(plan, candidate)
        if (kept := self._kept.get(key)) and kept.reach == reach:
            held[met] = kept.held
            z_flow_after = count(plan.daily.z_flow.sum() + kept.quote.marginal_cost)
            return replace(kept.quote, contending=largest_first(held), z_flow_after=z_flow_after)
        found = quote(plan, candidate)
        for contender in found.contending:
            held[contender.contract] = contender.impressions
        if len(self._kept) >= _MOST_KEPT:
            self._kept.clear()
        self._kept[key] = _Kept(reach, replace(found, contending=()), held[met])
        return found


def _reach(plan: Plan, candidate: Demand) -> tuple[bytes, list[int]]:
    """A digest of all that its quote rests on, and the contracts that it meets."""
    cells, contracts = within_reach(plan.net, plan.inventory.columns, candidate)
    met = sorted(np.flatnonzero(contracts).tolist(), key=lambda i: fingerprint(plan.demands[i]))
    peaks = np.where(cells.any(axis=1), plan.daily.peak_load, 0).round(12)
    parts = _inventory_digest(plan), cells.tobytes(), peaks.tobytes()
    lines = (fingerprint(plan.demands[index]) for index in met)
    return hashlib.sha256(b"".join([*parts, *lines])).digest(), met


_digests = WeakKeyDictionary[Plan, bytes]()


def _inventory_digest(plan: Plan) -> bytes:
    if plan not in _digests:
        columns, digest = plan.inventory.columns, hashlib.sha256(b"%a" % (plan.forecast.shape,))
        for table in (plan.forecast, plan.supply, columns.ends, columns.starts):
            digest.update(table.tobytes())
        _digests[plan] = digest.digest()
    return _digests[plan]
