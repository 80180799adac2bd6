from contracts.models.advertiser import Advertiser
from contracts.models.contract import Contract
from contracts.models.log import Change
from contracts.models.order import Amendment, Order, OrderChange, OrderVersion
from contracts.models.results import BestSetSearch, Chance, Risk, Snapshot, StoredQuote
from contracts.models.sheets import SheetImport

__all__ = [
    "Advertiser",
    "Amendment",
    "BestSetSearch",
    "Chance",
    "Change",
    "Contract",
    "Order",
    "OrderChange",
    "OrderVersion",
    "Risk",
    "SheetImport",
    "Snapshot",
    "StoredQuote",
]
