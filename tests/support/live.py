"""Headsets' byte streams, and the chunks that a participant's page would make of them."""

import base64
import json
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from analysis.recordings.browser.simulated import thinkgear_bytes
from analysis.recordings.simulation import simulate_eeg
from tests.shared_data import DATA

STARTED_MS = 1_780_000_000_000
FAKES = Path(__file__).parent.parent / "browser" / "headsets.js"
THINKGEAR_UV, MUSE_UV = 0.2197265625, 0.48828125


@dataclass
class Stream:
    """`signals_uv` has shape (channels, samples). Step k of `data` ends at byte `ends[k]`."""

    kind: str
    data: bytes
    ends: list
    signals_uv: np.ndarray
    rate_hz: int

    @property
    def per_step(self):
        return self.signals_uv.shape[1] // len(self.ends)


def mindwave(engagement=None, seed=1):
    """Simulated from `engagement`; with none, the real capture where it is at hand."""
    if engagement is None and DATA.is_dir():
        data = (DATA / "devices/thinkgear_binary/Mindwave-dump.bin").read_bytes()
    else:
        engagement = np.full(170, 0.5) if engagement is None else engagement
        data = thinkgear_bytes(simulate_eeg(engagement, rate_hz=512, seed=seed))
    packets = list(re.finditer(rb"\xaa\xaa\x04\x80\x02(..).", data, re.DOTALL))
    counts = np.array([[int.from_bytes(packet[1], signed=True) for packet in packets]])
    return Stream(
        "mindwave", data, [packet.end() for packet in packets], counts * THINKGEAR_UV, 512
    )


def muse(engagement=None, first_counter=65_400):
    """The same for a Muse, with a counter that soon wraps."""
    if engagement is None and DATA.is_dir():
        path = DATA / "devices/erp/muse_visual_p300/data_2017-02-04-15_45_13.csv"
        signals_uv = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(1, 2, 3, 4)).T
    else:
        engagement = np.full(120, 0.5) if engagement is None else engagement
        signals_uv = np.array([simulate_eeg(engagement, rate_hz=256, seed=s) for s in range(4)])
    n_steps = signals_uv.shape[1] // 12
    counts = np.clip(np.rint(signals_uv[:, : 12 * n_steps] / MUSE_UV) + 2048, 0, 4095).astype(int)
    data = bytes.fromhex(
        "".join(
            f"{(first_counter + step) % 65536:04x}" + "".join(f"{count:03x}" for count in twelve)
            for step in range(n_steps)
            for twelve in counts[:, 12 * step : 12 * step + 12].tolist()
        )
    )
    return Stream("muse", data, list(range(80, len(data) + 1, 80)), (counts - 2048) * MUSE_UV, 256)


def plug_in(page, stream=None, **quirks):
    """Gives `page` this headset. With none, it has neither Web Serial nor Web Bluetooth."""
    settings = {"kind": "", "data": "", "ends": []} | quirks
    if stream:
        settings |= {
            "kind": stream.kind,
            "data": base64.b64encode(stream.data).decode(),
            "ends": stream.ends,
            "stepsPerS": stream.rate_hz / stream.per_step,
        }
    page.add_init_script(f"({FAKES.read_text().rstrip().rstrip(';')})({json.dumps(settings)})")


def wear_strap(page):
    """Call it after `plug_in`, whose headset stays within reach."""
    page.add_init_script(path=FAKES.with_name("strap.js"))


def strap_packets(intervals_s, *, flags=0x16):
    """A notification each second, with the beats that came since the last."""
    beats_s, rows = np.cumsum(intervals_s), []
    for second in range(1, int(beats_s[-1]) + 1):
        due = np.asarray(intervals_s)[(beats_s > second - 1) & (beats_s <= second)]
        ticks = np.rint(1024 * due).astype("<u2").tobytes() if flags & 0x10 else b""
        data = bytes([flags, round(60 / np.mean(intervals_s))]) + ticks
        rows.append([1000 * second + 20, 4, base64.b64encode(data).decode()])
    return rows


def with_packets(entries, rows, **fields):
    """The same chunks, each with those of `rows` that fall in its second."""
    due = [[row for row in rows if row[0] // 1000 == entry["number"]] for entry in entries]
    return [
        entry | {"packets": entry["packets"] + own} | fields
        for entry, own in zip(entries, due, strict=True)
    ]


def played(at_s, start_s, end_s, stop="pause"):
    """The events of playback from `start_s` to `end_s`, begun at `at_s` on the run's clock."""
    positions = [*np.arange(start_s, end_s, 0.2).tolist(), end_s]
    kinds = ["play", *["tick"] * (len(positions) - 2), stop]
    return [
        [1000 * (at_s + video_s - start_s), kind, video_s]
        for kind, video_s in zip(kinds, positions, strict=True)
        if kind
    ]


def chunks_of(stream, events=(), *, run="firstrun", started_ms=STARTED_MS, speed=1.0, length_s=0):
    """A chunk for each second. Sample i is taken at (i + 1) / rate, and arrives a little later.

    `speed` is that of the headset's clock. With no `stream`, the page logs times only.
    """
    packets = _arrivals(stream, speed) if stream else []
    n_seconds = int(max([length_s, *(row[0] / 1000 for row in [*packets[-1:], *events])])) + 1
    device = stream.kind if stream else "own"
    entries = [
        {"version": 1, "run": run, "number": number, "device": device, "started_ms": started_ms}
        | {"packets": [], "events": [], "state": {}}
        for number in range(n_seconds)
    ]
    for name, rows in (("packets", packets), ("events", events)):
        for row in rows:
            entries[int(row[0] // 1000)][name].append(row)
    return entries


def _arrivals(stream, speed):
    rng, burst = np.random.default_rng(0), 16 if stream.kind == "mindwave" else 1
    steps = [*range(burst, len(stream.ends), burst), len(stream.ends)]
    taken_s = np.array(steps) * stream.per_step / (stream.rate_hz * speed)
    times_s = np.maximum.accumulate(taken_s + 0.005 + rng.exponential(0.02, len(steps)))
    ends = [stream.ends[step - 1] for step in steps]
    rows = []
    for time_s, start, end in zip(times_s.tolist(), [0, *ends], ends, strict=False):
        size = 20 if stream.kind == "muse" else end - start
        for source, at in enumerate(range(start, end, size)):
            rows.append(
                [1000 * time_s, source, base64.b64encode(stream.data[at : at + size]).decode()]
            )
    return rows
