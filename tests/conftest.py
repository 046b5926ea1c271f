import pytest
from hypothesis import settings

from tests import support

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The reference folder beside the checkout."""
    if not (support.SHARED / "data").is_dir():
        pytest.skip("the reference folder ../shared is absent")
    return support.SHARED
