import pytest
from playwright.sync_api import expect

from tests.support.server import CHROMIUM, chromium, pinkcast, serving

expect.set_options(timeout=45_000)


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("no Chromium on PATH")
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def server(browser, tmp_path_factory):
    with serving(pinkcast(), tmp_path_factory.mktemp("home")) as running:
        yield running
        assert "Traceback" not in running.output()


@pytest.fixture
def visit(browser):
    """Open an address as a new visitor. The pages' requests are in `visit.requests`."""
    contexts = []

    def open_address(url, **options):
        contexts.append(browser.new_context(viewport={"width": 1366, "height": 768}, **options))
        page = contexts[-1].new_page()
        page.set_default_timeout(45_000)
        page.on("request", lambda request: open_address.requests.append(request.url))
        page.goto(url)
        return page

    open_address.requests = []
    yield open_address
    for context in contexts:
        context.close()
