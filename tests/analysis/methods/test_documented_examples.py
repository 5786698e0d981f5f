import re

import numpy as np

from tests.shared_data import ROOT
from tests.support.files import VIDEO, write_study
from tests.support.viewers import auc_of, signal_uv


def test_the_examples_in_the_python_page_run(tmp_path, monkeypatch):
    import mne

    study = write_study(tmp_path / "my-study", 3, planted=np.repeat([0.0, 1.0], 15))
    rows = f"video,start_s,end_s,name,label\n{VIDEO},0,15,,low\n{VIDEO},15,30,,high\n"
    (study / "segments.csv").write_text(rows)
    monkeypatch.chdir(tmp_path)
    signal = signal_uv(9, 512)
    raw = mne.io.RawArray([signal * 1e-6], mne.create_info(["Fp1"], 512, "eeg"), verbose=False)
    names = {"signal_uv": signal, "raw": raw}
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    for example in re.findall(r"```python\n(.*?)```", page, re.DOTALL):
        exec(example, names)
    assert len(names["traces"]) == 3
    assert auc_of(names["trace"].score) > 0.6
