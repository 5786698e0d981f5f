"""What a researcher must be told of a viewing's clocks and headsets."""

from collections.abc import Iterator, Sequence

from analysis.recordings.browser.chunk import HEADSET, OWN, PLAYING, STOPS
from analysis.recordings.browser.run import Run

CLOCKS_AGREE_S = 5.0  # the server's clock is compared through the network
CHECK = "Check the video's start against the signal."


def doubts_of_file(runs: Sequence[Run]) -> list[str]:
    """Why a file from the headset's own software may be misplaced by its clock times."""
    return [doubt for at, run in enumerate(runs) if run.device == OWN for doubt in _of(runs, at)]


def _of(runs: Sequence[Run], at: int) -> Iterator[str]:
    run, when = runs[at], _when(runs[:at])
    if at and run.jump_s > 0:
        yield (
            f"The computer slept, or its clock was set forward, for {_length(run.jump_s)} {when}. "
            "Later times follow its clock. That is right if the file stamps every sample, or if "
            f"its recording ran on through a sleep or began afterwards. {CHECK}"
        )
    elif at and (set_s := run.jump_s or _set_between_s(runs[at - 1], run)):
        yield (
            f"The computer's clock was set {'forward' if set_s > 0 else 'back'} by "
            f"{_length(abs(set_s))} {when}, so what follows may be placed wrong by as much. {CHECK}"
        )
    if run.unlogged_sleep_s:
        yield (
            f"The computer seems to have slept for {_length(run.unlogged_sleep_s)}, and the page "
            f"did not log when. What followed is placed early by as much. {CHECK}"
        )


def _set_between_s(before: Run, after: Run) -> float:
    """How far the clock was set while no page was open."""
    if before.server_started_s and after.server_started_s and not before.unlogged_sleep_s:
        by_server_s = after.server_started_s - before.server_started_s
        set_s = after.started_s - before.started_s - by_server_s
    else:
        set_s = min(after.started_s - before.started_s - before.length_s, 0)
    return set_s if abs(set_s) > CLOCKS_AGREE_S else 0.0


def doubts_of_samples(runs: Sequence[Run]) -> Iterator[str]:
    """For samples that came to the page, which share the video's clock whatever happens."""
    worn = ""
    for at, run in enumerate(runs):
        if run.jump_s and run.device != OWN and any(each.packets for each in runs[:at]):
            yield (
                f"The computer slept, or its clock was set forward, for {_length(run.jump_s)} "
                f"{_when(runs[:at])}. The signal has a gap there, and stays in step with the video."
            )
        for headset in (event.label for event in run.events if event.kind == HEADSET):
            if worn not in ("", headset):
                yield (
                    f"The viewer changed from the MindWave {worn} to {headset} "
                    f"{_when(runs[:at])}. What came before may be from someone else's headset."
                )
            worn = headset


def _when(before: Sequence[Run]) -> str:
    played = [event for run in before for event in run.events if event.kind in PLAYING + STOPS]
    if not played:
        return "before the video"
    minutes, seconds = divmod(round(played[-1].value_s), 60)
    return f"at {minutes}:{seconds:02} in the video"


def _length(length_s: float) -> str:
    if length_s >= 120:
        return f"{length_s / 60:.0f} min"
    return f"{length_s:.{int(length_s < 10)}f} s"
