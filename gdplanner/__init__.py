"""Order management and capacity planning for guaranteed advertising."""

from gdplanner import moves

__version__ = "0.1.0"

moves.install()
