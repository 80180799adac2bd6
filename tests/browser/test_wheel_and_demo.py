import pytest
from playwright.sync_api import expect

from gdplanner.web.navigation import SECTIONS
from tests.browser.conftest import sign_in


@pytest.mark.embedded
def test_the_demo_tells_its_story_and_every_page_works(installation, page):
    site = installation.serve("demo")
    sign_in(page, site)
    expect(page.get_by_text("all generated")).to_be_visible()
    expect(page.locator("#oversold li")).to_have_count(1)
    expect(page.get_by_text("chance in full").first).to_be_visible()

    for section in SECTIONS:
        page.get_by_label("Main").get_by_role("link", name=section.label).click()
        for label in section.tabs.values():
            page.locator("main > .tabs").get_by_role("link", name=label).click()
            expect(page.locator("h1")).to_be_visible()
            expect(page.get_by_text("Working it out")).to_have_count(0)
    page.goto(f"{site.url}/api/v1/docs/")
    expect(page.get_by_text("/api/v1/quotes/joint/")).to_be_visible()

    page.goto(f"{site.url}/decisions/")
    for sentence in ("Fits, with", "short: limited by", "would go unsold", "Below the floor"):
        expect(page.get_by_text(sentence).first).to_be_visible()
    for name in ("Match day", "Team kit"):
        page.get_by_label(f"Pick {name}").check()
    page.get_by_role("button", name="together").click()
    expect(page.get_by_role("heading", name="Together they are")).to_be_visible()
    page.get_by_role("link", name="Find the best set that fits").click()
    page.get_by_role("button", name="Find the best set").click()
    expect(page.get_by_text("It is proven that no set earns more")).to_be_visible()
    page.get_by_role("button", name="Accept all").click()

    page.get_by_role("link", name="Options for Trading app").click()
    page.get_by_role("button", name="Apply: End on").click()
    expect(page.locator("#verdict")).to_contain_text("Fits")

    page.get_by_role("link", name="Dashboard").click()
    page.get_by_role("link", name="Run a simulation").click()
    page.get_by_label("Runs", exact=True).fill("2")
    page.get_by_role("button", name="Start").click()
    expect(page.get_by_text("served in batches")).to_be_visible()
    expect(page.locator(".js-plotly-plot .bars").first).to_be_visible()
    with page.expect_download() as saved:
        page.get_by_role("button", name="Download data: Traffic consumed").click()
    assert '"Traffic consumed","adaptive"' in saved.value.path().read_text()
    page.get_by_role("link", name="Tax season").click()
    expect(page.locator("#delivery .js-plotly-plot .scatterlayer .trace").first).to_be_attached()
