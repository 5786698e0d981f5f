"""Small files in the lab formats, each holding `SIGNAL` on Fp1 and its negative on Fp2."""

import struct
import zipfile
from datetime import date

import edfio
import numpy as np
from scipy.io import savemat

from benchmarks.reading_files import FORMATS

RATE_HZ = 128
SIGNAL = np.rint(np.random.default_rng(0).normal(0, 30, 6 * RATE_HZ))
BOTH = np.array([SIGNAL, -SIGNAL])
STREAMED = {format.name: format for format in FORMATS}
NAME, BIRTH_YEAR = "Surname", "1961"
E4_START_S = 1_650_000_000


def write(path, text):
    path.write_bytes(text.encode())
    return path


def zip_of(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return path


def edf(folder):
    edfio.Edf(
        [
            edfio.EdfSignal(row, RATE_HZ, label=label, physical_dimension="uV")
            for label, row in zip(("EEG Fp1", "EEG Fp2"), BOTH, strict=True)
        ],
        patient=edfio.Patient(name=NAME, birthdate=date(int(BIRTH_YEAR), 2, 3)),
        recording=edfio.Recording(startdate=date(2024, 5, 6), investigator_technician_code=NAME),
        annotations=[edfio.EdfAnnotation(2.0, None, "go")],
    ).write(folder / "a.edf")
    return folder / "a.edf"


def brainvision(folder, data_file="a.eeg", more_markers="", orientation="MULTIPLEXED"):
    stored = BOTH.T if orientation == "MULTIPLEXED" else BOTH
    (folder / "a.eeg").write_bytes((stored * 2).astype("<i2").tobytes())
    write(
        folder / "a.vmrk",
        "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n"
        f"Mk1=New Segment,,1,1,0,20240506100000000000\nMk2=,go,257,1,0\n{more_markers}",
    )
    return write(
        folder / "a.vhdr",
        "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\n"
        f"DataFile={data_file}\nMarkerFile=a.vmrk\nDataFormat=BINARY\n"
        f"DataOrientation={orientation}\nNumberOfChannels=2\nSamplingInterval=7812.5\n"
        "[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\n"
        "Ch1=Fp1,,0.5,µV\nCh2=Fp2,,0.0005,mV\n"
        f"[Comment]\n{NAME} {BIRTH_YEAR}\n",
    )


def wfdb(folder, data_file="a.dat"):
    (folder / "a.dat").write_bytes((BOTH.T * 2).astype("<i2").tobytes())
    # A comment annotation at sample 256, its two bytes of text, and the end.
    (folder / "a.atr").write_bytes(struct.pack("<2H2sH", 22 << 10 | 256, 63 << 10 | 2, b"go", 0))
    signals = "".join(f"{data_file} 16 2/uV 16 0 0 0 0 {name}\n" for name in ("Fp1", "Fp2"))
    return write(folder / "a.hea", f"a 2 {RATE_HZ} {len(SIGNAL)}\n{signals}# {NAME} {BIRTH_YEAR}\n")


def eeglab(folder, data_file=None, events=(("go", 257.0, 0.0),), nested=True, trials=1):
    if data_file:
        (folder / "a.fdt").write_bytes(BOTH.T.astype("<f4").tobytes())
    eeg = {
        "data": data_file or BOTH.astype(np.float32),
        **{"srate": RATE_HZ, "nbchan": 2, "pnts": len(SIGNAL), "trials": trials, "subject": NAME},
        "chanlocs": np.array([("Fp1",), ("Fp2",)], [("labels", "O")]),
        "event": np.array(list(events), [("type", "O"), ("latency", "O"), ("duration", "O")]),
    }
    savemat(folder / "a.set", {"EEG": eeg} if nested else eeg, appendmat=False)
    return folder / "a.set"


def gtec(folder):
    trigger = np.zeros((len(SIGNAL), 1))
    trigger[256], trigger[300] = 1, -1
    savemat(folder / "a.mat", {"fs": RATE_HZ, "y": BOTH.T, "trig": trigger})
    return folder / "a.mat"


def _chunk(tag, body):
    return struct.pack("<BIH", 4, len(body) + 2, tag) + body


def _stream(number, type, count, rate_hz, format, desc=""):
    xml = (
        f"<info><name>{NAME}</name><type>{type}</type><channel_count>{count}</channel_count>"
        f"<nominal_srate>{rate_hz}</nominal_srate><channel_format>{format}</channel_format>"
        f"<hostname>{NAME}</hostname><desc>{desc}</desc></info>"
    )
    return _chunk(2, struct.pack("<I", number) + xml.encode())


def xdf(folder, times_s=None, values=BOTH, rate_hz=RATE_HZ):
    """The markers come from another computer, whose clock is 50 s ahead."""
    times_s = np.arange(values.shape[1]) / rate_hz if times_s is None else times_s
    labels = "".join(
        f"<channel><label>{name}</label><unit>microvolts</unit></channel>"
        for name in ("Fp1", "Fp2")
    )
    rows = np.zeros(len(times_s), [("size", "u1"), ("time", "<f8"), ("values", "<f4", 2)])
    rows["size"], rows["time"], rows["values"] = 8, 100 + times_s, values.T
    chunks = [
        _chunk(1, b"<info><version>1.0</version></info>"),
        _stream(1, "Markers", 1, 0, "string"),
        _stream(2, "EEG", 2, rate_hz, "float32", f"<channels>{labels}</channels>"),
        _stream(3, "EEG", 4, rate_hz, "float32"),
        *(_chunk(4, struct.pack("<Idd", 1, at_s, -50.0)) for at_s in (150.0, 155.0)),
        _chunk(3, struct.pack("<IBBBdBB2s", 1, 1, 1, 8, 152.0, 1, 2, b"go")),
    ]
    for part in np.array_split(rows, 6):
        chunks.append(_chunk(3, struct.pack("<IBI", 2, 4, len(part)) + part.tobytes()))
        chunks.append(_chunk(5, bytes.fromhex("43a546dccbf5410fb30ed5467383cbe4")))
    (folder / "a.xdf").write_bytes(b"XDF:" + b"".join(chunks))
    return folder / "a.xdf"


def empatica(folder, start_s=E4_START_S, suffix=""):
    def sensor(name, rate_hz, row, delay_s=0):
        width = row.count(",") + 1
        top = [", ".join([f"{value:.6f}"] * width) for value in (start_s + delay_s, rate_hz)]
        return write(folder / f"{name}{suffix}.csv", "\n".join([*top, *[row] * 20 * rate_hz, ""]))

    sensor("ACC", 32, "-21,4,60")
    sensor("TEMP", 4, "33.5")
    sensor("HR", 1, "61.00", delay_s=10)
    write(folder / f"IBI{suffix}.csv", f"{start_s:.6f}, IBI\n9.5,0.75\n")
    write(folder / f"tags{suffix}.csv", f"{start_s + 2.5}\r\n{start_s + 7}\r\n")
    return sensor("EDA", 4, "1.250000")


LAB_WRITERS = (edf, brainvision, wfdb, eeglab, xdf)
