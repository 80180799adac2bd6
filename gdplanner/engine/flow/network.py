"""The flow network, as arrays that compiled code can read."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from gdplanner.engine.arrays import Bits, Floats, Indexes
from gdplanner.engine.compiled import kernel
from gdplanner.engine.flow import bits
from gdplanner.engine.flow.bits import NONE
from gdplanner.engine.terms import Demand

SHARE = np.dtype([("amount", np.float64), ("holder", np.int32), ("next", np.int32)])
FREE, USED = 0, 1  # the entries of `Network.pool`
FIRST_SPARE = 6

Result = TypeVar("Result")


class Network(NamedTuple):
    """Nodes are the contract-days, sorted by day, and then the contracts.

    Cell `day × segments + segment` is a segment on one day. The last contract is the *guest*:
    a place, with a node on every day, that a candidate takes without a new layout.
    """

    segments: int
    supply: Floats  # by cell
    day_start: Indexes  # day d has nodes day_start[d] up to day_start[d + 1]
    day_of: Indexes  # by contract-day
    contract_of: Indexes  # by contract-day
    flight_start: Indexes  # contract c has flights[flight_start[c]] up to flight_start[c + 1]
    flights: Indexes
    match: Bits  # by contract: the segments that it targets
    matched_by: Bits  # by segment: the contracts that target it
    goal: Floats  # by contract: the part of its goal that is placeable
    cap: Floats  # by contract: the most on one day

    excess: Floats  # by node: demand that waits there for a place
    flow: Floats  # by contract-day: what its contract gave it
    holds: Bits  # by contract-day: the segments where it has a share
    first_share: Indexes  # by cell: the head of a list in `shares`
    shares: np.ndarray  # of SHARE: the impressions that one contract-day holds in one cell
    pool: Indexes  # the head of the list of free shares, and how many were ever used
    load: Floats  # by cell


class PoolFullError(Exception):
    """The network has no free share left. Start again with more."""


def placeable(supply: Floats, demand: Demand) -> float:
    """The part of a goal that enough traffic could serve."""
    days = np.count_nonzero(supply[demand.days_within(len(supply))] @ demand.match)
    return min(float(demand.goal), demand.daily_cap * int(days)) if days else 0.0


def build(supply: Floats, demands: Sequence[Demand], spare: int) -> Network:
    """A network with all demand still waiting, and `spare` shares for each cell and node."""
    days, segments = supply.shape
    terms = [(d.first_day, d.last_day + 1, d.goal, d.daily_cap) for d in demands]
    first, end, goal, cap = np.array([*terms, (0, days, 0, 0)], np.float64).T.copy()
    first = first.clip(0, days).astype(np.int32)
    lengths = end.clip(first, days).astype(np.int32) - first
    flight_start = np.concatenate([[0], lengths.cumsum()])
    contract_of = np.repeat(np.arange(len(lengths)), lengths)
    day_of = np.arange(len(contract_of)) + (first - flight_start[:-1])[contract_of]
    by_day = np.argsort(day_of, kind="stable")
    match = bits.pack(np.array([*(d.match for d in demands), np.zeros(segments, np.bool_)]))
    matched_by = bits.empty(segments, len(match))
    _index_targeting(match, matched_by, bits.pack(supply > 0), first, lengths, cap, goal)
    return Network(
        segments=segments,
        supply=np.array(supply, np.float64, order="C").reshape(-1),
        day_start=np.searchsorted(day_of[by_day], np.arange(days + 1)).astype(np.int32),
        day_of=day_of[by_day].astype(np.int32),
        contract_of=contract_of[by_day].astype(np.int32),
        flight_start=flight_start.astype(np.int32),
        flights=np.argsort(by_day).astype(np.int32),
        match=match,
        matched_by=matched_by,
        goal=goal,
        cap=cap,
        excess=np.concatenate([np.zeros(len(day_of)), goal]),
        flow=np.zeros(len(day_of)),
        holds=np.zeros((len(day_of), match.shape[1]), np.uint64),
        first_share=np.full(supply.size, NONE, np.int32),
        shares=np.empty(spare * (supply.size + len(day_of) + 1), SHARE),
        pool=np.array([NONE, 0], np.int32),
        load=np.zeros(supply.size),
    )


@kernel
def _index_targeting(
    match: Bits,
    matched_by: Bits,
    traffic: Bits,
    first: Indexes,
    lengths: Indexes,
    cap: Floats,
    goal: Floats,
) -> None:
    """Fill in `matched_by`, and lower each goal to its placeable part."""
    for contract in range(len(match)):
        segment = bits.next_member(match, contract, 0)
        while segment != NONE:
            bits.add(matched_by, segment, contract)
            segment = bits.next_member(match, contract, segment + 1)
        days = 0
        for day in range(first[contract], first[contract] + lengths[contract]):
            days += bits.overlap(match, contract, traffic, day)
        goal[contract] = min(goal[contract], cap[contract] * days) if days else 0.0


def with_guest(net: Network, demand: Demand, spare: int) -> Network:
    """A copy of the flow, in which the guest targets what `demand` does and asks for nothing."""
    used = net.pool[USED]
    shares = np.empty(used + spare * (len(net.supply) + len(net.flow) + 1), SHARE)
    shares.view(np.complex128)[:used] = net.shares.view(np.complex128)[:used]  # a plain memcpy
    match = net.match.copy()
    match[-1] = bits.pack(demand.match[np.newaxis])[0]
    matched_by = net.matched_by.copy()
    matched_by[demand.match, -1] |= np.uint64(1 << (len(match) - 1) % 64)
    return net._replace(
        match=match,
        matched_by=matched_by,
        goal=net.goal.copy(),
        cap=net.cap.copy(),
        excess=np.zeros_like(net.excess),
        flow=net.flow.copy(),
        holds=net.holds.copy(),
        first_share=net.first_share.copy(),
        shares=shares,
        pool=net.pool.copy(),
    )


def guest_days(net: Network, demand: Demand) -> Indexes:
    """The guest's nodes on the days of a flight."""
    nodes = net.flights[net.flight_start[-2] :]
    return nodes[demand.days_within(len(nodes))]


def nodes_in_play(net: Network, guest: Demand | None = None) -> Indexes:
    """The nodes to solve for, in the order in which they get to place their demand."""
    guest_contract = len(net.goal) - 1
    in_play = net.contract_of != guest_contract
    if guest:
        in_play[guest_days(net, guest)] = True
    # Narrow targeting goes first: broad targeting finds room in whatever is left.
    contracts = np.argsort(np.bitwise_count(net.match).sum(axis=1), kind="stable")
    return np.concatenate([np.flatnonzero(in_play), len(net.flow) + contracts]).astype(np.int32)


def with_enough_shares(solve: Callable[[int], Result]) -> Result:
    """Call `solve(spare)` with more and more spare shares, until they suffice.

    Compiled code can't grow an array. Shares that are never used cost no memory, so the first
    try is generous and a second is rare.
    """
    spare = FIRST_SPARE
    while True:
        try:
            return solve(spare)
        except PoolFullError:
            spare = 2 * spare + 1
