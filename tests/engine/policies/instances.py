"""Seeded instances, and a way to see all that a policy did."""

import numpy as np

from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.policies.scores import Score
from gdplanner.engine.policies.trial import random_visits, run_trial
from gdplanner.engine.reference import Contract


def random_book(seed, *, types, contracts, most):
    """Weights and contracts. The last type has no traffic, and some goals are 0."""
    rng = np.random.default_rng(seed)
    weights = [*rng.integers(1, 20, types - 1).tolist(), 0]
    book = [
        Contract(
            int(rng.integers(most + 1)),
            sorted({int(rng.integers(types - 1)), *rng.integers(types, size=size).tolist()}),
        )
        for size in rng.integers(types, size=contracts)
    ]
    return weights, book


def random_instance(seed, *, slots=1, **sizes):
    return Instance.of(*random_book(seed, **sizes), slots)


def traced(instance, name, types, stretches=1):
    """The trial, and the contracts on the page of each visit."""
    pages = []
    trial = run_trial(
        instance,
        [name],
        np.array_split(np.array(types, np.int32), stretches),
        trace=lambda some: pages.extend([c for c in page if c >= 0] for page in some.tolist()),
    )
    return trial, pages


def scores(instance, names, runs, true_shares=None):
    shares = instance.shares if true_shares is None else true_shares
    trials = [run_trial(instance, names, random_visits(shares, 0, n), run=n) for n in range(runs)]
    return {name: Score.of(name, trials) for name in names}
