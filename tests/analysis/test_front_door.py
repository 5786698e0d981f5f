import re
import subprocess
import sys

import pytest

import analysis
from tests.shared_data import ROOT


def test_all_that_the_python_page_names_comes_from_the_package_itself():
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    imported = re.findall(r"\w+", " ".join(re.findall(r"from analysis import (.*)", page)))
    named = {*imported, *re.findall(r"\banalysis\.(\w+)", page)}

    assert {"score", "evaluate", "FrozenModel", "InputError"} <= named <= set(analysis.__all__)
    assert all(callable(getattr(analysis, name)) for name in analysis.__all__)


def test_importing_it_loads_no_science():
    code = "import sys; from analysis import InputError; print('numpy' in sys.modules)"

    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_an_unknown_name_is_an_attribute_error():
    with pytest.raises(AttributeError, match="nothing"):
        _ = analysis.nothing
