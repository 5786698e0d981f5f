"""Bytes captured from a NeuroSky's serial port."""

from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import Recording
from analysis.recordings.source import Source
from analysis.recordings.thinkgear.packets import Decoder
from analysis.recordings.thinkgear.seconds import stream_of, to_recording


def matches(source: Source) -> bool:
    if b"\xaa\xaa" not in source.head:
        return False
    packets = Decoder().feed(source.head)
    return len(packets.raw) >= 8 or sum(bool(status.powers) for status in packets.statuses) >= 2


def read(source: Source, options: ReadOptions) -> Recording:
    packets = Decoder().feed(source.path.read_bytes())
    return to_recording("ThinkGear byte stream", stream_of(packets))
