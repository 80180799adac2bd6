"""Pacing curves for an ad server that knows no plan. docs/chance.md describes the method."""
