"""Demand: contracts, quotes, decisions and the capacity dashboard."""
