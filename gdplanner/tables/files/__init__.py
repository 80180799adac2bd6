"""Turning bytes into a table, and a table into bytes."""
