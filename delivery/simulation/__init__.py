"""Simulating the delivery of the live book."""
