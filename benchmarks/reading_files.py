"""Simulated recordings in each streamed format, with planted packet loss and clock error."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from analysis.arrays import Floats, Ints

START_S = 1_700_000_000.0
EVENT = 2000  # one sample has this value, and every other is far smaller


@dataclass(frozen=True, eq=False)
class Capture:
    """The samples that arrived: their numbers at the device, values and Unix arrival times."""

    numbers: Ints
    values: Ints
    stamps_s: Floats
    true_rate_hz: float
    event_s: float

    def rows(self) -> Iterator[tuple[int, int, float]]:
        columns = (self.numbers, self.values, self.stamps_s)
        return zip(*(column.tolist() for column in columns), strict=True)

    def dated_rows(self) -> Iterator[tuple[int, int, str]]:
        moments = np.rint(self.stamps_s * 1000).astype(np.int64).astype("datetime64[ms]")
        dates = (str(moment).replace("T", " ") for moment in moments)
        return zip(self.numbers.tolist(), self.values.tolist(), dates, strict=True)


@dataclass(frozen=True)
class Format:
    """`packet` samples are lost together. Without stamps, a file cannot show a clock error."""

    name: str
    rate_hz: int
    lines: Callable[[Capture], Iterable[str]]
    packet: int = 1
    n_above: int = 0
    delimiter: str = ","
    stamped: bool = True

    def write(self, path: Path, capture: Capture) -> Path:
        with path.open("w", encoding="latin-1", newline="") as file:
            file.writelines(self.lines(capture))
        return path

    def capture(
        self, seconds: float, *, loss: float = 0, error: float = 0, burst: int = 1, seed: int = 0
    ) -> Capture:
        """Packets are lost `burst` at a time, and the rest arrive late and in bunches."""
        random = np.random.default_rng(seed)
        true_hz = self.rate_hz * (1 + error)
        numbers = np.arange(round(seconds * self.rate_hz))
        kept = (random.random(len(numbers)) >= loss)[numbers // (self.packet * burst)]
        kept[: 2 * self.rate_hz] = True
        numbers = numbers[kept]
        values = np.rint(random.normal(0, 60, len(numbers))).astype(np.int64)
        event = int(len(numbers) * 0.97)
        values[event] = EVENT
        bunch = max(self.packet, self.rate_hz // 32)
        bunches = numbers // bunch
        delays_s = random.exponential(0.008, bunches[-1] + 1)[bunches]
        stamps_s = START_S + np.maximum.accumulate((bunches + 1) * bunch / true_hz + delays_s)
        return Capture(numbers, values, stamps_s, true_hz, numbers[event] / true_hz)


def packet(payload: bytes) -> bytes:
    return bytes([0xAA, 0xAA, len(payload), *payload, ~sum(payload) & 0xFF])


def raw_packet(value: int) -> bytes:
    return packet(b"\x80\x02" + value.to_bytes(2, signed=True))


def status_packet(poor_signal: int = 0) -> bytes:
    return packet(bytes([0x02, poor_signal, 0x83, 24, *range(24), 0x04, 55, 0x05, 66]))


def _thinkgear(capture: Capture, sample: Callable[[int], str], status: str) -> Iterator[tuple]:
    """Each message and its time. A status is lost along with the sample before it."""
    texts = {value: sample(value) for value in np.unique(capture.values).tolist()}
    for number, value, time_s in capture.rows():
        yield time_s, texts[value]
        if number % 512 == 511:
            yield time_s, status


def _bytes(capture: Capture) -> Iterator[str]:
    status = status_packet().decode("latin-1")
    return (t for _, t in _thinkgear(capture, lambda v: raw_packet(v).decode("latin-1"), status))


def _stream_log(capture: Capture) -> Iterator[str]:
    messages = _thinkgear(capture, lambda v: raw_packet(v).hex(" "), status_packet().hex(" "))
    return (f"{time_s:.3f}:  {text.upper()}\n" for time_s, text in messages)


def _data_log(capture: Capture) -> Iterator[str]:
    messages = _thinkgear(capture, lambda v: f"[80] {v:6}, {v & 0xFFFF:04X}, {v / 170:f}", "[83] 1")
    return (f"{time_s:.3f}: {text}\n" for time_s, text in messages)


def _connector(capture: Capture) -> Iterator[str]:
    status = '{"eegPower":{"delta":1},"poorSignalLevel":0}\r'
    yield '{"mentalEffort":0,"familiarity":0}\r'
    yield from (text for _, text in _thinkgear(capture, '{{"rawEeg":{}}}\r'.format, status))


def _neuroview(capture: Capture) -> Iterator[str]:
    yield "Time, Value\r\n"
    yield from (f"{time_s:.3f}, {value}\r\n" for _, value, time_s in capture.rows())


def _logger(capture: Capture) -> Iterator[str]:
    return (f"{time_s:.6f} {n % 100} {value} 40 50 0\n" for n, value, time_s in capture.rows())


def _muse_lsl(capture: Capture) -> Iterator[str]:
    yield "timestamps,TP9,AF7,AF8,TP10,Right AUX,Marker0\n"
    for _, value, time_s in capture.rows():
        yield f"{time_s:.3f}{f',{value}.000' * 5},{int(value == EVENT)}\n"


def _mind_monitor(capture: Capture) -> Iterator[str]:
    bands, sites = (
        ("Delta", "Theta", "Alpha", "Beta", "Gamma", "RAW"),
        ("TP9", "AF7", "AF8", "TP10"),
    )
    names = [f"{band}_{site}" for band in (*bands, "HSI") for site in sites]
    yield f"TimeStamp,{','.join(names)},HeadBandOn,Elements\n"
    for _, value, date in capture.dated_rows():
        yield f"{date}{',0.3446' * 20}{f',{value + 800}.0' * 4},1,1,1,1,1\n"
        if value == EVENT:
            yield f"{date}{',' * 30}/Marker/1\n"


def _cyton_row(number: int, value: int, time_s: float, delimiter: str) -> str:
    cells = [f"{number % 256}.0", *[f"{value}.00"] * 8, *["0.0"] * 13, f"{time_s:.6f}"]
    return delimiter.join([*cells, f"{int(value == EVENT)}.0"])


def _openbci(capture: Capture) -> Iterator[str]:
    yield "%OpenBCI Raw EXG Data\n%Number of channels = 8\n%Sample Rate = 250 Hz\n%Board = Cyton\n"
    names = "".join(f"EXG Channel {at}, " for at in range(8)) + "Other, " * 13
    yield f"Sample Index, {names}Timestamp, Marker Channel\n"
    yield from (_cyton_row(*row, ", ") + "\n" for row in capture.rows())


def _brainflow(capture: Capture) -> Iterator[str]:
    return (_cyton_row(*row, "\t") + "\n" for row in capture.rows())


def _emotiv(capture: Capture) -> Iterator[str]:
    sites = ("AF3", "T7", "Pz", "T8", "AF4")
    names = ",".join(f"{stream}.{site}" for stream in ("EEG", "CQ") for site in sites)
    yield "title:Simulated, headset type:INSIGHT, sampling rate:eeg_128;mot_64, version:2.2\n"
    yield f"Timestamp,EEG.Counter,EEG.Interpolated,{names},MarkerValueInt\n"
    for number, value, time_s in capture.rows():
        marker = "1" if value == EVENT else ""
        yield f"{time_s:.6f},{number % 128},0{f',{value + 4200}.0' * 5},4,4,4,4,4,{marker}\n"


def _openvibe(capture: Capture) -> Iterator[str]:
    yield "Time:128Hz,Epoch,Fp1,Fp2,Event Id,Event Date,Event Duration\n"
    for number, value, _ in capture.rows():
        event = f"1,{number / 128:.10f},0" if value == EVENT else ",,"
        yield f"{number / 128:.10f},{number // 32}{f',{value}.0000000000' * 2},{event}\n"


def _table(capture: Capture) -> Iterator[str]:
    yield "time_s,Fp1_uV,Fp2_uV\n"
    for number, value, _ in capture.rows():
        yield f"{number / capture.true_rate_hz:.5f},{value}.25,{value}.25\n"


FORMATS = (
    Format("ThinkGear byte stream", 512, _bytes, delimiter="", stamped=False),
    Format("ThinkGear stream log", 512, _stream_log),
    Format("ThinkGear data log", 512, _data_log),
    Format("ThinkGear Connector JSON", 512, _connector, stamped=False),
    Format("NeuroView CSV", 512, _neuroview),
    Format("NeuroSky logger", 512, _logger, delimiter=" "),
    Format("muse-lsl CSV", 256, _muse_lsl, packet=12),
    Format("Mind Monitor CSV", 256, _mind_monitor, packet=12),
    Format("OpenBCI GUI", 250, _openbci, n_above=4),
    Format("BrainFlow CSV", 250, _brainflow, delimiter="\t"),
    Format("Emotiv CSV", 128, _emotiv, n_above=1),
    Format("OpenViBE CSV", 128, _openvibe, packet=32, stamped=False),
    Format("Table", 256, _table),
)
