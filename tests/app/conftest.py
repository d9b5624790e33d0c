import pytest

from tests.support.fake_host import User


@pytest.fixture
def open_page():
    users = []

    def open_page(link=""):
        users.append(User(link))
        return users[-1]

    yield open_page
    for user in users:
        user.close()


@pytest.fixture
def user(open_page):
    """A user of the page, on one leg of the example so that solves are quick."""
    return open_page("example=metro&to=Museum&mode=fast")
