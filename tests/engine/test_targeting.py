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


words = st.text(r"aB ;|=!\é^»>", min_size=1, max_size=6).filter(tidy)
groups = st.lists(
    st.builds(Rule, words, st.booleans(), st.tuples(words, words), st.booleans()), max_size=3
)


@settings(derandomize=True, database=None, max_examples=300)
@given(st.lists(groups, min_size=1, max_size=3))
def test_both_forms_round_trip(groups):
    targeting = Targeting.any_of(groups)
    assert Targeting.from_text(targeting.to_text()) == targeting
    assert set(Targeting.from_json(targeting.to_json()).all_rules) == set(targeting.all_rules)
    assert Targeting.from_json(targeting.to_json()) == targeting


UNITS = ["News", "News » World", "News » World » Asia", "Newsletter", "News/Talk", "", "Sport » F1"]
PAGES = ["/news", "/news/world/", "/news?page=2", "/newsletter", "/", "/sport/news", "/sport"]
TREE, _ = Segments.gather(["unit", "page"], zip(UNITS, PAGES, strict=True))


@pytest.mark.parametrize(
    ("text", "matched"),
    [
        ("unit^=news", [0, 1, 2]),
        ("unit^=Sport", [6]),
        ("unit ^= News>World", [1, 2]),
        ("unit^=News/World", [1, 2]),
        ("unit^=News; unit!^=News » World", [0]),
        ("unit!^=News", [3, 4, 6]),
        ("unit^=Sport; unit=Newsletter", [3, 6]),
        ("unit^=Gone", []),
        ("page^=/news/", [0, 1, 2]),
        ("page^=/", [0, 1, 2, 3, 4, 5, 6]),
        ("unit^=News; page=/news || unit=Newsletter||page^=/sport", [0, 3, 5, 6]),
        ("unit=News; || unit^=News", [0, 1, 2]),
    ],
)
def test_branches_and_groups(text, matched):
    assert Targeting.from_text(text).match(TREE).nonzero()[0].tolist() == matched


def test_a_branch_that_does_not_exist_is_refused_with_the_nearest():
    with pytest.raises(InputError, match=r"“News » Wrld”.*nearest known branch is “News » World”"):
        Targeting.from_text("page=/ || unit!^=News » Wrld").check(TREE)


@pytest.mark.parametrize("text", ["a=1 ||", "|| a=1", "a=1 || || b=2", "a^="])
def test_an_empty_group_is_not_taken_for_run_of_site(text):
    with pytest.raises(InputError, match="targeting"):
        Targeting.from_text(text)


@pytest.mark.parametrize(
    ("text", "attribute", "value"),
    [
        ("a=x^=y", "a", "x^=y"),
        (r"a=x\|\|y", "a", "x||y"),
        (r"a=x\||z", "a", "x|"),
        (r"a=x\^", "a", r"x\^"),
        ("a=News > World", "a", "News > World"),
        ("a||b=x", "a||b", "x"),
        ("a^=x", "a^", "x"),
        ("a ^=x", "a ^", "x"),
        ("a!^=x", "a!^", "x"),
        (r"a\!^=x", "a!^", "x"),
        ("a^!=other", "a^", "x"),
    ],
)
def test_text_of_the_first_release_keeps_its_meaning(text, attribute, value):
    rows = [[value], ["other"]] + [[f"{value} » more"]] * ("other" not in text)
    segments, _ = Segments.gather([attribute], rows)
    assert Targeting.from_text(text).match(segments).nonzero()[0].tolist() == [0]
    assert not Targeting.from_text(text).unknown_attributes(segments)


def test_one_group_is_never_taken_for_the_whole():
    either = Targeting.from_text("unit^=News || page=/sport; unit!=News || page=/")
    with pytest.raises(TypeError, match="several groups"):
        _ = either.rules
    assert either.narrowed(TREE, "unit", "Sport » F1") == Targeting.from_text(
        "page=/sport; unit=Sport » F1 || page=/; unit=Sport » F1"
    )
