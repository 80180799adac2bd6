"""Calling other servers: one HTTP client, and failures sorted into passing and permanent."""
