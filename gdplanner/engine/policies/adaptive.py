"""Our policy: serve the contract that is most at risk of finishing last.

Each contract has a weight. If every type were split in proportion to the weights, contract i
would finish after t_i visits, and the weights are fitted so that  w_i ∝ t_i ^ URGENCY.  A group
that competes for one audience thereby outweighs a contract that can go elsewhere, which no
figure of a single contract would show.

A visit goes to the largest weight ÷ reach: of two that are equally late, the narrower has
fewer chances to recover from bad luck. Between fits a weight falls steeply as its contract is
served, which shares the visits out without the randomness of a draw.
"""

import math
from typing import NamedTuple

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes, Ints
from gdplanner.engine.compiled import inlined, kernel
from gdplanner.engine.policies.base import ENDLESS, Period, Visits
from gdplanner.engine.policies.instance import Graph, Instance
from gdplanner.engine.policies.ranking import Ranking, RankingPolicy

URGENCY = 200.0
STEEPNESS = 8.0  # the fall in log weight if a contract were served all that it has left
PLAN_LIFE = 0.1  # of the visits that the slowest contract still needs
FIRST_ROUNDS, ROUNDS = 60, 12  # a later fit starts from the weights of the last
_LIGHTEST = -600.0  # the least log weight, the greatest being 0
# Contracts that need this many periods count as equally late. One far beyond hope would
# otherwise press every other weight down to the least, where they can't be told apart.
_HOPELESS = 2.0
_TINY = 1e-290  # keeps a divisor off 0, and a goal divided by it finite


class _Fit(NamedTuple):
    log_weights: Floats
    weights: Floats
    rates: Floats  # impressions for each visit, under the proportional split


class Adaptive(RankingPolicy):
    def __init__(
        self, instance: Instance, rng: np.random.Generator, period: Period = ENDLESS
    ) -> None:
        super().__init__(instance, rng, period)
        self._fit = _Fit(*np.zeros((3, instance.graph.contracts)))
        self._seen = np.zeros(instance.graph.types)

    def plan(self) -> float:
        graph, left, fit = self.instance.graph, self.ledger.left, self._fit
        shares = learned_shares(self.instance.shares, self._seen)
        rounds = ROUNDS if self.consumed else FIRST_ROUNDS
        latest = _HOPELESS * self.period.traffic
        _fit_weights(graph, fit, shares, left, self.instance.slots, latest, rounds)
        score = fit.log_weights - np.log(self.instance.reach + _TINY)
        self.ranking = Ranking(graph.contract_of, score, STEEPNESS / np.maximum(1, left))
        slowest = fit.log_weights.argmax()
        return PLAN_LIFE * min(float(left[slowest] / fit.rates[slowest]), self.period.traffic)

    def follow(self, visits: Visits, pages: Indexes) -> int:
        self._seen += np.bincount(visits.types, visits.sizes, len(self._seen))
        return super().follow(visits, pages)


def learned_shares(forecast: Floats, seen: Floats) -> Floats:
    """The forecast, moved towards the visits seen as far as they differ by more than chance.

    Each share is taken to be off by a gamma-distributed factor, whose variance is the scatter
    of the counts beyond Poisson noise and two standard errors of it.
    """
    expected = forecast * seen.sum()
    size = float(expected @ expected)
    beyond_chance = np.square(seen - expected).sum() - seen.sum() - 2 * math.sqrt(2 * size)
    if beyond_chance <= 0:
        return forecast
    variance = beyond_chance / size
    shares: Floats = forecast * (1 + variance * seen) / (1 + variance * expected)
    return shares / float(shares.sum())


@kernel
def _fit_weights(
    graph: Graph, fit: _Fit, shares: Floats, left: Ints, slots: int, latest: float, rounds: int
) -> None:
    """w ← (w × t) ^ (u / (u + 1)) is a contraction, and its fixed point is w = t ^ u."""
    for _ in range(rounds):
        for contract in range(len(left)):
            fit.weights[contract] = np.exp(fit.log_weights[contract]) if left[contract] else 0.0
            fit.rates[contract] = _TINY
        for user_type in range(len(shares)):
            _split(graph, fit, user_type, shares[user_type], slots)

        heaviest = -np.inf
        for contract in range(len(left)):
            if left[contract]:
                log_time = np.log(min(left[contract] / fit.rates[contract], latest))
                log_weight = (fit.log_weights[contract] + log_time) * URGENCY / (URGENCY + 1)
                fit.log_weights[contract], heaviest = log_weight, max(heaviest, log_weight)
        for contract in range(len(left)):
            relative = fit.log_weights[contract] - heaviest if left[contract] else _LIGHTEST
            fit.log_weights[contract] = max(_LIGHTEST, relative)


@inlined
def _split(graph: Graph, fit: _Fit, user_type: int, share: float, slots: int) -> None:
    """With K slots, K w / (Σ w + (K − 1) w) is proportional for a light weight and never over 1."""
    contracts = graph.contract_of[graph.type_start[user_type] : graph.type_start[user_type + 1]]
    total = _TINY
    for contract in contracts:
        total += fit.weights[contract]
    for contract in contracts:
        weight = fit.weights[contract]
        fit.rates[contract] += share * slots * weight / (total + (slots - 1) * weight)
