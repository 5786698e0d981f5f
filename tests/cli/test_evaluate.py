import json

import numpy as np
import pytest

from attnweb.cli import main
from tests.support.files import VIDEO, write_study


@pytest.fixture
def study(tmp_path):
    folder = write_study(tmp_path / "study", 3, planted=np.repeat([0.0, 1.0], 15))
    rows = f"video,start_s,end_s,name,label\n{VIDEO},0,15,,low\n{VIDEO},15,30,,high\n"
    (folder / "segments.csv").write_text(rows)
    return folder


def test_json_is_all_that_is_printed_and_a_bad_file_stops_nothing(study, capsys):
    (study / "p2.edf").write_bytes(b"not a recording")
    assert main(["evaluate", str(study), "--json"]) == 0
    printed = capsys.readouterr()
    result = json.loads(printed.out)
    assert min(result[name] for name in ("auc", "balanced_accuracy", "span_accuracy")) > 0.7
    assert (result["chance"], result["n_participants"]) == (0.5, 2)
    assert "p2.edf" in printed.err


def test_the_text_names_the_scheme_the_leak_and_simulated_data(study, capsys):
    (study / "SIMULATED").touch()
    assert main(["evaluate", str(study), "--scheme", "groups", "--shuffled-epochs"]) == 0
    text = capsys.readouterr().out
    for words in ("Groups of viewers", "\nAUC: ", "\nLeaking AUC: ", "simulated"):
        assert words in text


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--method", "best"], "no method named"),
        (["--channels", "Oz"], "p1.edf: The recording has no channel named 'Oz'"),
        (["--scheme", "videos"], "two videos"),
    ],
)
def test_bad_input_exits_with_one_message(study, capsys, flags, cause):
    assert main(["evaluate", str(study), "--json", *flags]) == 2
    printed = capsys.readouterr()
    assert (printed.out, printed.err.count("\n")) == ("", 1)
    assert cause in printed.err
