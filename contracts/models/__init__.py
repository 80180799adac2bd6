from contracts.models.advertiser import Advertiser
from contracts.models.contract import Contract
from contracts.models.log import Change
from contracts.models.order import Amendment, Order, OrderChange, OrderVersion
from contracts.models.paper import Letterhead, PrintedVersion
from contracts.models.product import Premium, Product, Rate, RateCard
from contracts.models.results import BestSetSearch, Chance, Risk, Snapshot, StoredQuote, TooLarge
from contracts.models.sheets import SheetImport

__all__ = [
    "Advertiser",
    "Amendment",
    "BestSetSearch",
    "Chance",
    "Change",
    "Contract",
    "Letterhead",
    "Order",
    "OrderChange",
    "OrderVersion",
    "Premium",
    "PrintedVersion",
    "Product",
    "Rate",
    "RateCard",
    "Risk",
    "SheetImport",
    "Snapshot",
    "StoredQuote",
    "TooLarge",
]
