"""A stand-in for Ad Manager, for tests and the demo. Google's real client talks to it."""
