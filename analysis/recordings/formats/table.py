"""Any other table. It is read as it stands only if it states its times and its signals."""

import hashlib
import re
import shlex
from dataclasses import replace

import numpy as np

from analysis.arrays import Floats
from analysis.errors import InputError
from analysis.recordings.assemble import Signal, assemble
from analysis.recordings.clock import fit_clock
from analysis.recordings.kinds import BY_UNIT, kind_by_name
from analysis.recordings.options import NeedsConfirmation, Preview, ReadOptions
from analysis.recordings.recording import Kind, Recording
from analysis.recordings.source import Source
from analysis.recordings.text import guesses
from analysis.recordings.text.columns import Table
from analysis.recordings.text.markers import read_markers
from analysis.recordings.text.stamps import Stamps, is_clock, read_stamps
from analysis.recordings.units import UNITS, standard_unit
from analysis.tables.layout import Layout

MARKERS = r"(markers?|events?|triggers?|trig|stim|stimulus|annotations?)\d*"
PRIVATE = re.compile(r"name|birth|dob|patient|subject|user|host|gps|locat|^lat|^lon|mail")
PREVIEW_ROWS = 10
LEAST_EEG_RATE_HZ = 40


def matches(source: Source) -> bool:
    return len(source.layout.rows) > 1


def read(source: Source, options: ReadOptions) -> Recording:
    layout = source.layout
    time_at, scale_s = _time_column(layout, options)
    chosen = [_find_column(layout, name) for name in options.columns]
    stated = chosen or guesses.named_signals(layout, time_at)
    columns = stated or guesses.likely_signals(layout, time_at)
    marker_columns = [at for at in layout.matching(MARKERS) if at not in columns]
    texts = [time_at] if is_clock(layout, time_at) else []
    table = Table(source, [*columns, time_at, *marker_columns], texts)
    stamps = None if time_at is None else read_stamps(table, time_at, scale_s or 1.0)
    if stamps and not scale_s:
        stamps = guesses.in_seconds(stamps, options.rate_hz)
    rate_hz = options.rate_hz or (guesses.rate_from_stamps(stamps.times_s) if stamps else None)
    signals = [_signal(layout.names[at], table.numbers(at), options) for at in columns]
    _check_waveform(signals, rate_hz, confirmed=bool(stated))
    unknown = {
        "which column is the signal": not stated,
        "the sampling rate": not (options.rate_hz or (rate_hz and scale_s)),
        "the unit": any(not s.unit and not kind_by_name(s.name) for s in signals),
    }
    if rate_hz is None or any(unknown.values()):
        missing = [what for what, is_unknown in unknown.items() if is_unknown]
        names = tuple(layout.names[at] for at in columns)
        raise _ask(layout, missing, signals, replace(options, columns=names, rate_hz=rate_hz))
    recording = _recording(table, signals, stamps, rate_hz, marker_columns)
    if options.rate_hz or rate_hz in guesses.COMMON_RATES_HZ:
        return recording
    note = (
        f"Its times give an unusual rate, {rate_hz:g} Hz. If the device's own is higher, "
        "give that rate, so that lost samples can be found."
    )
    return replace(recording, problems=(*recording.problems, note))


def _recording(
    table: Table, signals: list[Signal], stamps: Stamps | None, rate_hz: float, marked: list[int]
) -> Recording:
    clock = fit_clock(len(table), rate_hz, stamps_s=stamps.times_s if stamps else None)
    assumed = {s.name: guesses.unit_by_size(s.name, s.values) for s in signals if not s.unit}
    notes = [
        f"No unit is stated for {', '.join(n for n in assumed if assumed[n] == unit)}; "
        f"{unit} was assumed from the size of the values."
        for unit in dict.fromkeys(assumed.values())
    ]
    return assemble(
        "Table",
        clock,
        [replace(signal, unit=signal.unit or assumed[signal.name]) for signal in signals],
        markers=read_markers(table, marked, clock),
        started_at=stamps.moment(clock.origin_s) if stamps else None,
        problems=[*notes, *table.problems],
    )


def _time_column(layout: Layout, options: ReadOptions) -> tuple[int | None, float | None]:
    """The column of times, and its unit in seconds if the file states it."""
    if options.time_column is None:
        index = guesses.time_column(layout)
    elif options.time_column.lower() == "none":
        index = None
    else:
        index = _find_column(layout, options.time_column)
    return index, None if index is None else guesses.time_scale(layout, index)


def _find_column(layout: Layout, name: str) -> int:
    wanted = name.strip().casefold()
    for spellings in (layout.names, [guesses.split_unit(each)[0] for each in layout.names]):
        if wanted in (folded := [each.casefold() for each in spellings]):
            return folded.index(wanted)
    if wanted.isdecimal() and 1 <= int(wanted) <= layout.width:
        return int(wanted) - 1
    raise InputError(f"it has no column “{name}”. Its columns are: {', '.join(layout.names)}.")


def _signal(column: str, values: Floats, options: ReadOptions) -> Signal:
    name, unit = guesses.split_unit(column)
    if options.unit and not unit:
        unit = next((u for u in UNITS if u.lower() == standard_unit(options.unit).lower()), "")
        if not unit:
            raise InputError(f"“{options.unit}” is not a unit. Choose from {', '.join(UNITS)}.")
    if np.isnan(values).all():
        raise InputError(f"its column “{column}” holds no numbers. Choose another.")
    return Signal(name, values, unit)


def _check_waveform(signals: list[Signal], rate_hz: float | None, *, confirmed: bool) -> None:
    kinds = {kind_by_name(s.name) or BY_UNIT.get(s.unit) or Kind.EEG for s in signals}
    if confirmed and kinds == {Kind.EEG} and rate_hz and rate_hz < LEAST_EEG_RATE_HZ:
        raise InputError(
            f"it has {rate_hz:.3g} rows a second, which is too few to hold an EEG waveform. "
            "Record again, saving every raw sample; or, if its times are wrong, give the rate."
        )


def _ask(
    layout: Layout, missing: list[str], signals: list[Signal], known: ReadOptions
) -> NeedsConfirmation:
    first = signals[0]
    unit = first.unit or guesses.proposed_unit(first.name, first.values)
    rate_hz = known.rate_hz or guesses.proposed_rate(layout, unit)
    proposal = replace(known, rate_hz=rate_hz, unit=unit)
    flags = (
        f"--columns {shlex.quote(','.join(proposal.columns))} "
        f"--rate {f'{rate_hz:g}' if rate_hz else 'HZ'} --unit {unit}"
    )
    lacking = " or ".join(filter(None, [", ".join(missing[:-1]), *missing[-1:]]))
    message = f"this table does not state {lacking}. Confirm or correct: {flags}"
    return NeedsConfirmation(message, proposal, _preview(layout))


def _preview(layout: Layout) -> Preview:
    hidden = [bool(PRIVATE.search(name.lower())) for name in layout.names]
    rows = [
        [
            "…" if hide else cell
            for cell, hide in zip(row + [""] * layout.width, hidden, strict=False)
        ]
        for row in layout.rows[:PREVIEW_ROWS]
    ]
    signature = hashlib.sha256("\n".join(layout.names).casefold().encode()).hexdigest()[:16]
    return Preview(layout.names, rows, signature)
