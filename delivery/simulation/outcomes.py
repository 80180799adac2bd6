"""Reading a finished simulation."""

from django.db.models import QuerySet

from delivery.models import Outcome, Simulation
from delivery.records import PolicyResult


def chosen_policy(simulation: Simulation, name: str | None = None) -> PolicyResult:
    """The figures of the named policy, or of the first."""
    assert simulation.summary is not None
    policies = simulation.summary["policies"]
    return next((policy for policy in policies if policy["name"] == name), policies[0])


def worst_first(simulation: Simulation, policy: str) -> QuerySet[Outcome]:
    outcomes = simulation.outcomes.filter(policy=policy).select_related("contract__advertiser")
    return outcomes.defer("curves").order_by("-revenue_at_risk", "chance_full", "contract_id")
