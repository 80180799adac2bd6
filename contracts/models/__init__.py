from contracts.models.contract import Advertiser, Contract
from contracts.models.log import Change
from contracts.models.results import Recommendation, Risk, Snapshot, StoredQuote

__all__ = [
    "Advertiser",
    "Change",
    "Contract",
    "Recommendation",
    "Risk",
    "Snapshot",
    "StoredQuote",
]
