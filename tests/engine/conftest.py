import pytest
from helpers.oracle import without_truth_tables


@pytest.fixture(autouse=True)
def searching(request):
    """These tests are about the searches, even where their families are small."""
    if "truth" in request.node.name:
        yield
    else:
        with without_truth_tables():
            yield
