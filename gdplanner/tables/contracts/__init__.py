"""Reading contracts and their actuals."""

from gdplanner.tables.contracts.reader import read_contracts
from gdplanner.tables.contracts.rows import ContractFile, ContractRow

__all__ = ["ContractFile", "ContractRow", "read_contracts"]
