"""Forecasting traffic from its history. docs/forecast-model.md describes the method."""
