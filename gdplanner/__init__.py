"""Order management and capacity planning for guaranteed advertising."""

__version__ = "0.1.0"
