"""Telling other systems what has happened: an outbox, signed by the Standard Webhooks scheme."""
