"""Delivery: actuals from the ad server, simulations, and the plan that goes to the ad server."""
