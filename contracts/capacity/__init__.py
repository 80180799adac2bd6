"""The stored plan, and what the dashboard makes of it."""
