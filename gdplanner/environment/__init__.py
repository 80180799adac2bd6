"""Reading settings from the environment, as people type them."""
