from contracts.models.contract import Advertiser, Contract
from contracts.models.log import Change
from contracts.models.results import BestSetSearch, Risk, Snapshot, StoredQuote
from contracts.models.sheets import SheetImport

__all__ = [
    "Advertiser",
    "BestSetSearch",
    "Change",
    "Contract",
    "Risk",
    "SheetImport",
    "Snapshot",
    "StoredQuote",
]
