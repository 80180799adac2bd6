"""Scenarios of traffic around a forecast. docs/chance.md describes the method."""
