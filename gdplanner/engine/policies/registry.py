"""The policies by name, with the default first."""

import zlib

import numpy as np

from gdplanner.engine.policies.adaptive import Adaptive
from gdplanner.engine.policies.base import Policy
from gdplanner.engine.policies.baselines import DegreeGreedy, ProbabilityGreedy, Random
from gdplanner.engine.policies.flow_rules import FlowGreedy, FlowRepresentative, FlowSmooth
from gdplanner.engine.policies.hwm import HighWaterMark
from gdplanner.engine.policies.online_optimum import OptimalOnline
from gdplanner.engine.policies.shale import Shale

DEFAULT_POLICY = "adaptive"
POLICIES: dict[str, type[Policy]] = {
    DEFAULT_POLICY: Adaptive,
    "flow-greedy": FlowGreedy,
    "flow-smooth": FlowSmooth,
    "flow-representative": FlowRepresentative,
    "hwm": HighWaterMark,
    "shale": Shale,
    "degree-greedy": DegreeGreedy,
    "probability-greedy": ProbabilityGreedy,
    "random": Random,
    "optimal-online": OptimalOnline,
}


def random_stream(seed: int, run: int, purpose: str) -> np.random.Generator:
    """Traffic and each policy draw apart, so no result depends on what else is compared."""
    return np.random.default_rng([zlib.crc32(purpose.encode()), run, seed])
