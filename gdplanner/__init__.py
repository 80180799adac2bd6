"""Order management and capacity planning for guaranteed advertising."""

from gdplanner import moves

__version__ = "0.2.0"

moves.install()
