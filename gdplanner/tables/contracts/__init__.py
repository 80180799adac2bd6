"""Reading contracts and their actuals."""

from gdplanner.tables.contracts.reader import ContractFile, ContractRow, read_contracts

__all__ = ["ContractFile", "ContractRow", "read_contracts"]
