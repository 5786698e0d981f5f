import numpy as np
import pytest

from analysis.errors import InputError
from analysis.events.speller import score_speller
from analysis.recordings.recording import Marker
from tests.support.events import (
    answered,
    background_uv,
    recording_of,
    speller_markers,
    with_responses,
)


def run(chosen, watched, size_uv, seed=1):
    markers = speller_markers(chosen, 30, seed)
    signal_uv = with_responses(background_uv(78, seed), answered(markers, watched), size_uv)
    return recording_of(markers, Fp1=signal_uv)


@pytest.mark.parametrize(("character", "size_uv"), [("A", 15), ("Q", -15), ("_", 15)])
def test_a_planted_character_is_decoded_whatever_its_sign(character, size_uv):
    spelling = score_speller(run(character, character, size_uv))
    assert (spelling.decoded, spelling.response_found) == (character, True)
    assert (spelling.true_count, spelling.n_flashes) == (60, 360)


def test_the_decoder_reads_the_signal_and_not_the_stated_character():
    spelling = score_speller(run("A", "W", 15))
    assert (spelling.character, spelling.decoded, spelling.response_found) == ("A", "W", False)


def test_no_response_is_found_in_plain_eeg():
    assert not any(score_speller(run("H", "H", 0, seed)).response_found for seed in (1, 2, 3))


def test_only_the_last_run_counts():
    markers = [Marker(0.1, "speller: start B"), Marker(0.2, "speller: row 1")]
    recording = run("K", "K", 15)
    spelling = score_speller(
        recording_of([*markers, *recording.markers], Fp1=recording.channels[0].samples)
    )
    assert (spelling.decoded, spelling.n_flashes) == ("K", 360)


def test_a_dead_signal_still_gives_the_true_count():
    spelling = score_speller(recording_of(speller_markers("A", 10, 1), Fp1=np.zeros(4000)))
    assert (spelling.true_count, spelling.decoded, spelling.response_found) == (20, "", False)
    assert "flat" in spelling.problem
    with pytest.raises(InputError, match="no complete run"):
        score_speller(recording_of(Fp1=np.zeros(4000)))
