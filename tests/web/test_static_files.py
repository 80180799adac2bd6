import gzip

import pytest

PLOTLY = "/static/plotly/plotly.min.js"


def test_plotly_is_sent_compressed_and_then_not_at_all(client, db):
    plain = client.get(PLOTLY)
    whole = plain.getvalue()
    sent = client.get(PLOTLY, headers={"Accept-Encoding": "br, gzip;q=0.8"})
    assert gzip.decompress(sent.content) == whole
    assert int(sent["Content-Length"]) == len(sent.content) < len(whole) / 3
    assert (sent["Content-Encoding"], sent["Content-Type"]) == ("gzip", plain["Content-Type"])
    assert sent["Vary"] == plain["Vary"] == "Accept-Encoding"
    again = client.get(PLOTLY, headers={"Accept-Encoding": "gzip", "If-None-Match": sent["ETag"]})
    assert again.status_code == 304


@pytest.mark.parametrize(
    "headers",
    [{"Accept-Encoding": "gzip;q=0, br"}, {"Accept-Encoding": "gzip", "Range": "bytes=0-9"}],
)
def test_a_client_that_refuses_gzip_or_wants_a_part_gets_plain_text(client, db, headers):
    sent = client.get("/static/gdplanner/site.css", headers=headers)
    assert "Content-Encoding" not in sent
    assert sent.getvalue().decode()
