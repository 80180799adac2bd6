import numpy as np
import pytest

from gdplanner.engine.oversold import oversold_audiences
from gdplanner.engine.plan import solve
from gdplanner.engine.segments import Segments
from gdplanner.engine.targeting import Targeting
from gdplanner.engine.terms import Demand

ROWS = [["sports", "phone"], ["sports", "tv"], ["news", "phone"], ["news", "pc"], ["arts", "pc"]]
SEGMENTS, _ = Segments.gather(["section", "device"], ROWS)


def audiences(*contracts):
    book = [Demand(goal, Targeting.from_text(t).match(SEGMENTS), 0, 1) for goal, t in contracts]
    return oversold_audiences(solve(np.full((2, 5), 100.0), book), SEGMENTS)


def test_separate_shortages_are_told_apart_and_name_only_their_own_contracts():
    sports, arts = audiences(
        (125, "section=sports"), (375, "section=sports"), (210, "section=arts"), (50, "")
    )
    assert sports.audience.to_text() == "section=sports"
    assert list(sports.short_by_contract.items()) == [(1, 75), (0, 25)]
    assert sports.short_by_day == pytest.approx([50, 50])
    assert (arts.audience.to_text(), arts.short_by_contract) == ("section=arts", {2: 10})


def test_an_exactly_full_audience_is_not_oversold():
    assert audiences((133, "section=sports"), (267, "section=sports")) == []
