"""A real browser for the tests in this folder."""

import pytest

from epiaudit.errors import EpiauditError
from epiaudit.publish.browser import find_browser, open_browser


@pytest.fixture(scope="session")
def browser():
    """A headless Playwright browser. Without one the test is skipped, with the reason."""
    try:
        find_browser()
    except EpiauditError as missing:
        pytest.skip(str(missing))
    with open_browser() as opened:
        yield opened
