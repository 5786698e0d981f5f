"""The pages say viewer, so a table may too."""

import pytest

from analysis.errors import InputError
from analysis.events.table import read_events_table
from analysis.tables import read_table


@pytest.mark.parametrize("heading", ["participant", "viewer", "Viewers"])
def test_either_word_heads_the_codes(heading):
    [row] = read_table(f"{heading},age\np1,30".encode(), "a.csv", ["participant"])
    [event] = read_events_table(f"time_s,label,{heading}\n1,easy,p1".encode(), "events.csv")

    assert row.cells == {"participant": "p1", "age": "30"}
    assert event.participant == "p1"


@pytest.mark.parametrize(
    ("header", "optional"), [("participant", []), ("Participants", []), ("participant", ["viewer"])]
)
def test_beside_the_older_heading_it_is_a_column_of_its_own(header, optional):
    data = f"viewer,{header}\nkeen,p1".encode()

    [row] = read_table(data, "a.csv", ["participant"], optional=optional)

    assert row.cells == {"participant": "p1", "viewer": "keen"}


def test_a_near_miss_is_named():
    with pytest.raises(InputError, match="If “viewer_code” is participant, rename it"):
        read_table(b"Viewer code,age\np1,30", "a.csv", ["participant"])
