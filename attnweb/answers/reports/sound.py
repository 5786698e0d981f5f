"""Curves and EEG as sound."""

from analysis.audience import sound
from analysis.audience.ensemble import ensemble, smooth
from analysis.errors import InputError
from analysis.recordings.cleaning import clean_eeg
from analysis.recordings.recording import Kind
from attnweb.scoring.results.models import Trace
from attnweb.scoring.results.selection import Selection
from attnweb.study.studies.settings import Settings
from attnweb.study.viewings.loading import load_viewing


def audience_tone(selection: Selection, *, smooth_s: int) -> bytes:
    return sound.tone_wav(ensemble(selection.scores, smooth_s=smooth_s).mean)


def viewer_tone(selection: Selection, trace: Trace, *, smooth_s: int) -> bytes:
    return sound.tone_wav(smooth(selection.audience.array()[trace.row], smooth_s))


def pseudo_audio(trace: Trace, *, speed: int, rebuilt: bool) -> bytes:
    """The first EEG channel that was scored, whole or only in the bands that the method uses."""
    viewing = load_viewing(trace.session)
    eeg = [channel for channel in viewing.recording.channels if channel.kind == Kind.EEG]
    if not eeg:
        raise InputError(f"{trace.session.participant} has no EEG to play.")
    channel = next((each for each in eeg if each.name in trace.channels), eeg[0])
    if not rebuilt:
        return sound.pseudo_audio_wav(channel, viewing.timeline, speed=speed)
    method = Settings(**trace.curves.result.settings).method
    channel = clean_eeg(channel) if method.remove_blinks else channel
    kept_hz = sound.scored_hz(method)
    return sound.pseudo_audio_wav(channel, viewing.timeline, speed=speed, kept_hz=kept_hz)
