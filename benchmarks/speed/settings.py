"""What one run of the benchmark was asked for."""

from dataclasses import dataclass

from benchmarks.speed.books import Library


@dataclass(frozen=True)
class Settings:
    library: Library
    full: bool
    seeds: range
    database_url: str | None
    broker_url: str | None
