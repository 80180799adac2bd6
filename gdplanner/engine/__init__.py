"""The mathematics: arrays in, dataclasses out. No Django and no clock."""
