"""Which seconds of a channel can be trusted, and why the others cannot."""

from analysis.recordings.quality.live import Contact, assess_window
from analysis.recordings.quality.verdict import ADVICE, ChannelQuality, assess_channel

__all__ = ["ADVICE", "ChannelQuality", "Contact", "assess_channel", "assess_window"]
