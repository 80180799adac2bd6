"""Who buys, and at what price."""
