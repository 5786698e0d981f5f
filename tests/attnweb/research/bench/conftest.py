import pytest

from tests.support.bench import label


@pytest.fixture
def labelled(study, scored):
    """`study`, with four analysed sessions and the labels that fit them."""
    label(scored)
    return study
