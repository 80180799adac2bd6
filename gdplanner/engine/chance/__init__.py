"""The chance of delivery, over scenarios of traffic. docs/chance.md describes the method."""
