"""Statistics of unfiltered heat flux (Belle, 2012), which were near chance in the source."""

from analysis.features.epochs import Columns, Epochs, NoSettings
from analysis.features.long_windows import in_batches, widened
from analysis.features.statistics import STATISTICS, describe

# The source counts 18 statistics and names six. Of the 19, this one repeats the entropy.
NAMES = tuple(name for name in STATISTICS if name != "distribution_variance")
WINDOW_S = 10.0
MIN_SAMPLES = 3


def heat_flux_statistics(epochs: Epochs, method: NoSettings = None) -> Columns:
    epochs = widened(epochs, max(WINDOW_S, MIN_SAMPLES / epochs.channel.rate_hz))
    return NAMES, in_batches(epochs, lambda windows: describe(windows, NAMES))
