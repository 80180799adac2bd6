"""Supply: traffic history and forecasts."""
