"""Policies side by side on one sequence of visits, which is streamed and so may be any length."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gdplanner.engine.arrays import Floats, Indexes
from gdplanner.engine.policies.base import EMPTY, Visits
from gdplanner.engine.policies.instance import Instance
from gdplanner.engine.policies.offline_optimum import OfflineOptimum
from gdplanner.engine.policies.registry import POLICIES, random_stream
from gdplanner.errors import InputError

MOST_VISITS = 2_000_000_000  # drawn for one run
STRETCH = 2**15

Tracer = Callable[[Indexes], None]  # is handed [visit, slot] → contract or EMPTY, in order


@dataclass(frozen=True)
class Trial:
    optimum: int
    consumed: dict[str, int]
    undelivered: dict[str, int]  # when the flight ends


class OutOfVisitsError(InputError):
    """The visits ended before the contracts were full."""


def run_trial(
    instance: Instance,
    names: Sequence[str],
    stretches: Iterable[Indexes],
    *,
    seed: int = 0,
    run: int = 0,
    flight: int = 0,
    trace: Tracer | None = None,
) -> Trial:
    """`flight` is the number of visits after which what is undelivered is noted."""
    policies = {name: POLICIES[name](instance, random_stream(seed, run, name)) for name in names}
    optimum = OfflineOptimum(instance)
    contract_of = np.append(instance.graph.contract_of, np.int32(EMPTY))  # EMPTY indexes the last

    def left() -> dict[str, int]:
        return {name: int(policy.ledger.total_left[0]) for name, policy in policies.items()}

    undelivered, seen = left(), 0
    stretches = _broken_at(stretches, flight)
    while not optimum.done or any(left().values()):
        types = next(stretches, None)
        if types is None:
            raise OutOfVisitsError(_too_few(seen, left(), possible=optimum.done))
        optimum.see(types)
        visits = Visits.singly(types)
        for policy in policies.values():
            if not policy.done:
                pages = policy.serve(visits)
                if trace:
                    trace(contract_of[pages])
        seen += len(types)
        if seen <= flight:
            undelivered = left()
    consumed = {name: policy.consumed for name, policy in policies.items()}
    return Trial(optimum.consumed, consumed, undelivered)


def random_visits(shares: Floats, seed: int, run: int) -> Iterator[Indexes]:
    """Independent draws. Stretches start short, so that a tiny instance draws little."""
    rng, types = random_stream(seed, run, "visits"), np.arange(len(shares), dtype=np.int32)
    # The multinomial gives what round-off leaves to the last type, which must then have a share.
    types, shares = types[shares > 0], shares[shares > 0]
    drawn, size = 0, 2**8
    while drawn < MOST_VISITS:
        yield rng.permutation(np.repeat(types, rng.multinomial(size, shares)))
        drawn, size = drawn + size, min(STRETCH, 4 * size)


def _broken_at(stretches: Iterable[Indexes], visit: int) -> Iterator[Indexes]:
    for types in stretches:
        yield from np.split(types, [visit]) if 0 < visit < len(types) else [types]
        visit -= len(types)


def _too_few(seen: int, left: dict[str, int], *, possible: bool) -> str:
    short = [f"{name} has {count:,} left to deliver" for name, count in left.items() if count]
    cause = "" if possible else " No policy could fill them from these visits."
    return (
        f"The visits end after {seen:,}, before the contracts are full: {', '.join(short)}.{cause}"
    )
