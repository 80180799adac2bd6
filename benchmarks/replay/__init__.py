"""Sell on a forecast, then deliver on the traffic that really came."""
