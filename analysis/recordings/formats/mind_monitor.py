"""Mind Monitor's CSV. Its columns vary with the headset, and events have rows of their own."""

from analysis.errors import InputError
from analysis.recordings.assemble import Signal, assemble, flag_rows
from analysis.recordings.clock import Clock, fit_clock
from analysis.recordings.options import ReadOptions
from analysis.recordings.recording import BadSpan, Marker, Reason, Recording
from analysis.recordings.source import Source
from analysis.recordings.text.columns import Table
from analysis.recordings.text.muse import PACKET, muse_rate
from analysis.recordings.text.stamps import load_timed

BAD_FIT = 4
REMEDY = "In Mind Monitor's settings, change Recording Interval to Constant, and record again."


def matches(source: Source) -> bool:
    layout = source.layout
    return layout.has("TimeStamp") and layout.index("RAW_TP9", "Delta_TP9") is not None


def read(source: Source, options: ReadOptions) -> Recording:
    layout = source.layout
    columns = layout.matching(r"raw(tp|af|fp)\d+|aux(right|left|\d)?")
    if not columns:
        raise InputError(f"it has no RAW columns, so it holds no EEG waveform. {REMEDY}")
    others = layout.matching(r"hsi(tp|af|fp)\d+|headbandon|elements|marker")
    table, stamps = load_timed(source, layout.index("TimeStamp"), columns + others)
    events = [event for at in layout.matching("elements|marker") for event in table.filled(at)]
    sampled = table.keep_filled(columns)
    times_s = stamps.times_s[sampled]
    clock = fit_clock(len(table), muse_rate(times_s, REMEDY), stamps_s=times_s, packet=PACKET)
    return assemble(
        "Mind Monitor CSV",
        clock,
        [Signal(layout.names[at], table.numbers(at), "uV") for at in columns],
        # An event's text ends with the headset's name, if it has one.
        markers=[
            Marker(float(stamps.times_s[row]) - clock.origin_s, t.split()[0]) for row, t in events
        ],
        flagged=_poor_contact(table, columns, clock),
        started_at=stamps.moment(clock.origin_s),
        problems=table.problems,
    )


def _poor_contact(table: Table, columns: list[int], clock: Clock) -> list[BadSpan]:
    layout, spans = table.layout, []
    for worn in layout.matching("headbandon"):
        spans += flag_rows(clock, table.numbers(worn) == 0, Reason.OFF_HEAD)
    for at in columns:
        if layout.keys[at].startswith("raw") and (fit := layout.index("hsi" + layout.keys[at][3:])):
            spans += flag_rows(clock, table.numbers(fit) >= BAD_FIT, Reason.NOISE, layout.names[at])
    return spans
