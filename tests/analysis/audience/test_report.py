import re
from dataclasses import replace
from pathlib import Path

import numpy as np

from analysis.audience.content.measures import Measure
from analysis.audience.content.observed import Observed
from analysis.audience.content.suggestions import Suggestion
from analysis.audience.report import render_report
from analysis.audience.summary import summarise_video
from analysis.recordings.simulation import simulate_scores

SITE_CSS = Path(__file__).parents[3] / "frontend" / "static" / "site.css"


def test_dips_come_worst_first_each_with_what_was_observed_there():
    truth = np.repeat([0.6, 0.9, 0.6, 0.35, 0.6, 0.1, 0.6], [40, 20, 40, 20, 40, 20, 40])
    video = summarise_video("Lesson", simulate_scores(truth, 30, seed=0))
    still = Measure("still", "Still picture", "20 s", "usually 3 s", stands_out=True, value=20)
    seen = Observed([still], [Suggestion("Show something new", "still for 20 s")])
    observed = [seen if abs(each.start_s - 160) < 3 else Observed() for each in video.listed]

    html = render_report("Lesson", [replace(video, observed=observed)])

    items = html.split('<li id="moment-')[1:]
    titles = [re.search(r"(Dip|Peak) from (\d)", item).groups() for item in items]
    assert titles == [("Dip", "2"), ("Dip", "1"), ("Peak", "0")]
    assert all(each in items[0] for each in ("usually 3 s", ">Suggestion</span> Show something"))
    assert html.count("Show something") == html.count(seen.caveat) == 1
    assert re.findall(r">([▲▼]\d)</text>", html) == ["▼1", "▼2", "▲3"]


def test_the_report_has_the_colours_of_the_site():
    def colours(css):
        return set(re.findall(r"--[\w-]+: #\w+;", css))

    ours = colours(render_report("Study", []))
    assert ours and ours <= colours(SITE_CSS.read_text())
