"""How reading scales from 10 to 100 minutes, and how text formats compare with pandas.read_csv.

Run `python -m benchmarks.reading [NAME ...]`. Times are CPU times, the best of a few runs. Memory
is the peak that Python and NumPy allocate. All files are simulated. Exits 1 if a target is missed.
"""

import sys
import tempfile
import time
import tracemalloc
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import edfio
import numpy as np
import pandas as pd

from analysis.recordings.read import read_recording
from benchmarks.reading_files import FORMATS, Format

MINUTES = (10, 100)
RUNS = 3
MOST_TIMES_PANDAS = 2.0
# Against the file's own growth. The margin is for the spread between runs.
MOST_GROWTH = 1.25


@dataclass(frozen=True)
class Cost:
    file_mb: float
    time_s: float
    memory_mb: float
    pandas_s: float | None


def cpu_time_s(work: Callable[[], object], repeats: int) -> float:
    began_s = time.process_time()
    results = [work() for _ in range(repeats)]
    return (time.process_time() - began_s) / len(results)


def measure(path: Path, format: Format | None, repeats: int) -> Cost:
    """A short file is read `repeats` times over, to need fresh memory as a long one does."""
    works: list[Callable[[], object]] = [partial(read_recording, path)]
    if format and format.delimiter:
        works.append(partial(pd.read_csv, path, sep=format.delimiter, skiprows=format.n_above))
    times_s = np.min([[cpu_time_s(work, repeats) for work in works] for _ in range(RUNS)], axis=0)
    tracemalloc.start()
    read_recording(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    pandas_s = times_s[1] if len(works) > 1 else None
    return Cost(path.stat().st_size / 1e6, times_s[0], peak / 1e6, pandas_s)


def write(path: Path, format: Format | None, minutes: int) -> Path:
    if format:
        return format.write(path, format.capture(60 * minutes, loss=0.01, error=0.0025))
    samples = np.random.default_rng(0).normal(0, 20, 60 * minutes * 256)
    signals = [edfio.EdfSignal(samples, 256, label=f"EEG {number}") for number in range(16)]
    edfio.Edf(signals).write(path)
    return path


def report(name: str, short: Cost, long: Cost) -> bool:
    growth = long.file_mb / short.file_mb
    time_growth, memory_growth = long.time_s / short.time_s, long.memory_mb / short.memory_mb
    ratios = [cost.time_s / cost.pandas_s for cost in (short, long) if cost.pandas_s]
    met = max(time_growth, memory_growth) <= MOST_GROWTH * growth
    met &= all(ratio <= MOST_TIMES_PANDAS for ratio in ratios)
    print(
        f"| {name} | {long.file_mb:.0f} | {long.time_s:.2f} | {long.memory_mb:.0f} "
        f"| {time_growth:.1f} | {memory_growth:.1f} | {', '.join(f'{r:.2f}' for r in ratios)} "
        f"| {'yes' if met else 'NO'} |",
        flush=True,
    )
    return met


def main(names: list[str]) -> int:
    warnings.simplefilter("ignore", pd.errors.DtypeWarning)
    print("| Format | File, MB | Time, s | Memory, MB | Time growth | Memory growth ", end="")
    print("| Time ÷ pandas (10, 100 min) | Met |\n" + "|---" * 8 + "|")
    met = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "recording"
        for name, format in [*((each.name, each) for each in FORMATS), ("EDF", None)]:
            if not names or any(wanted.lower() in name.lower() for wanted in names):
                costs = [
                    measure(write(path, format, minutes), format, MINUTES[-1] // minutes)
                    for minutes in MINUTES
                ]
                met.append(report(name, *costs))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
