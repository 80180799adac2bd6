"""Everything that changes a contract."""
