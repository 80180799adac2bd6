import pytest

from gdplanner.engine.flow import balance


@pytest.fixture(params=["bits", "thin"])
def either_graph(request, monkeypatch):
    """Test books are too small to be solved on lists of edges by their own nature."""
    monkeypatch.setattr(balance, "is_thin", lambda _net: request.param == "thin")
