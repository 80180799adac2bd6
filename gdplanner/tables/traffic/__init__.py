"""Reading and writing traffic."""

from gdplanner.tables.traffic.reader import TrafficFile, TrafficOptions, read_traffic

__all__ = ["TrafficFile", "TrafficOptions", "read_traffic"]
