import pytest

from analysis.folder.study import open_study
from attnweb.imports.folder import load_folder
from attnweb.studies.services import update_study
from tests.support import bodies
from tests.support.jobs import drain


@pytest.fixture(scope="session")
def fused_folder(tmp_path_factory):
    """p1 to p4, of whom p4 wears no armband."""
    return bodies.write_fused_study(tmp_path_factory.mktemp("fused") / "study", without_armband=[4])


@pytest.fixture
def scored_with(study, video, fused_folder):
    def score(method):
        if update_study(study, method=method).participants.count() == 0:
            study.refresh_from_db()
            with open_study(fused_folder) as folder:
                assert load_folder(study, folder) == []
        drain()
        study.refresh_from_db()
        return video

    return score
