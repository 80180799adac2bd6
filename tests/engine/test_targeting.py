import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gdplanner.engine.segments import Segments, tidy
from gdplanner.engine.targeting import Rule, Targeting
from gdplanner.errors import InputError

ROWS = [["US", "phone"], ["US", "tablet"], ["Canada", "phone"], ["NA", ""], ["(not set)", "phone"]]
SEGMENTS, _ = Segments.gather(["Country", "device"], ROWS)


@pytest.mark.parametrize(
    ("text", "matched"),
    [
        ("", [0, 1, 2, 3, 4]),
        ("country=US|Canada; device!=tablet", [0, 2]),
        ("  COUNTRY = us | US ;", [0, 1]),
        ("country=US; country=NA", [0, 1, 3]),
        ("country=US|NA; country!=US", [3]),
        ("country!=US", [2, 3]),
        ("country=(unknown)", []),
        ("country=Atlantis", []),
    ],
)
def test_matching(text, matched):
    assert Targeting.from_text(text).match(SEGMENTS).nonzero()[0].tolist() == matched


def test_spellings_of_a_value_are_one_segment():
    rows = [["US"], [" us "], [""], ["(Other)"], ["Côte"], ["Co\u0302te"]]
    segments, segment_of_row = Segments.gather(["country"], rows)
    assert segments.rows() == [["US"], ["(unknown)"], ["Côte"]]
    assert segment_of_row.tolist() == [0, 0, 1, 1, 2, 2]


def test_an_unknown_value_is_a_warning_with_the_nearest():
    [warning] = Targeting.from_text("country=Canda|US").check(SEGMENTS)
    assert "“Canda”" in warning
    assert "“Canada”" in warning


def test_an_unknown_attribute_is_an_error():
    with pytest.raises(InputError, match=r"“city”.*Country, device"):
        Targeting.from_text("city=Oslo").check(SEGMENTS)


@pytest.mark.parametrize("text", ["US", "=US", "country=", "country=US||CA", "country=\0"])
def test_bad_text_is_refused(text):
    with pytest.raises(InputError, match="targeting"):
        Targeting.from_text(text)


@pytest.mark.parametrize(
    "data",
    [[], {"a": ["x"]}, {"a": {}}, {"a": {"in": []}}, {"a": {"in": "x"}}, {"a": {"is": ["x"]}}],
)
def test_bad_json_is_refused(data):
    with pytest.raises(InputError, match="argeting"):
        Targeting.from_json(data)


words = st.text(r"aB ;|=!\é", min_size=1, max_size=6).filter(tidy)


@settings(derandomize=True, database=None)
@given(st.lists(st.builds(Rule, words, st.booleans(), st.tuples(words, words)), max_size=3))
def test_both_forms_round_trip(rules):
    targeting = Targeting.of(rules)
    assert Targeting.from_text(targeting.to_text()) == targeting
    assert set(Targeting.from_json(targeting.to_json()).rules) == set(targeting.rules)
