"""Order management and capacity planning for guaranteed advertising."""
