"""High Water Mark (Chen et al. 2012): one serving rate for each contract.

The rate a_i solves  Σ_j min(left_j, a_i × s_j) = W_i  over the contract's types.
"""

import numpy as np

from gdplanner.engine.arrays import Floats
from gdplanner.engine.policies.rates import RatePolicy, fit_rates


class HighWaterMark(RatePolicy):
    def rates(self, supply: Floats) -> Floats:
        no_discounts = np.zeros(len(self.instance.graph.type_of))
        return fit_rates(self.instance, self.ledger.left, supply, no_discounts)
