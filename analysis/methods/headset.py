"""Reading a whole headset: which channels come first, and which stand for each other."""

from collections.abc import Sequence
from itertools import count

from analysis.recordings.channels import first_site
from analysis.recordings.kinds import ELECTRODE
from analysis.recordings.recording import Channel

# Every headset has a forehead electrode or two, each maker at another site.
FOREHEAD_SLOTS = {"eeg1": ("fp1", "af7", "af3", "fpz", "afz"), "eeg2": ("fp2", "af8", "af4")}
# After the forehead, sites far from each other, since neighbours say much the same.
SPREAD = ("tp9", "tp10", "f7", "f8", "o1", "o2", "t7", "t3", "t8", "t4", "fz", "pz", "c3", "c4")


def slots_of(channels: Sequence[Channel]) -> dict[Channel, str]:
    """Each channel's slot, in order of preference. Viewers are compared slot by slot.

    The left and right forehead are `eeg1` and `eeg2`, and other sites such as `eeg TP9` go by name.
    Channels that name no site are numbered. A lone channel is `eeg1`, wherever it is.
    """
    if len(channels) == 1:
        return {channels[0]: "eeg1"}
    at = {first_site(channel): channel for channel in reversed(channels)}
    slots = {}
    for slot, sites in FOREHEAD_SLOTS.items():
        if found := [at[site] for site in sites if site in at]:
            slots[found[0]] = slot
    numbered = (slot for n in count(1) if (slot := f"eeg{n}") not in slots.values())
    for channel in [*(at[site] for site in SPREAD if site in at), *channels]:
        if channel not in slots:
            site = first_site(channel)
            is_site = ELECTRODE.fullmatch(site) and at[site] is channel
            slots[channel] = f"eeg {site.upper()}" if is_site else next(numbered)
    return slots
