import pytest

from tests.shop import candidate


@pytest.mark.parametrize(
    ("header", "status"),
    [
        *((tag, 200) for tag in ('"1"', 'W/"1"', "1", "*", '"1-gzip"', '"1--gzip"', '"1"-br')),
        *((tags, 200) for tags in ('"7", W/"1"', '"1","x,y" , "9"')),
        *((tags, 412) for tags in ('"2", "3"', '"2,1"', '"1-2"', '"0"', "", '"*"')),
    ],
)
def test_if_match_takes_a_list_and_what_proxies_make_of_a_tag(api, header, status):
    candidate(100, external_id="X")
    body = api.get("/api/v1/contracts/external/X/").json() | {"goal": 5}
    answer = api.put("/api/v1/contracts/external/X/", body, headers={"If-Match": header})
    assert answer.status_code == status
