"""Analysis of variance, and the post-hoc tests that follow it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from analysis.arrays import Floats, Ints
from analysis.events.statistics import ALPHA, Row, mean_of


@dataclass(frozen=True)
class Anova:
    f: float = np.nan
    df_effect: float = np.nan
    df_error: float = np.nan

    @property
    def row(self) -> Row:
        from scipy.special import fdtrc

        return vars(self) | {"p_value": float(fdtrc(self.df_effect, self.df_error, self.f))}


def one_way(groups: Sequence[Floats], *, serial_r: float = 0.0) -> Anova:
    """Independent groups. Neighbours that correlate by `serial_r` count as fewer values."""
    n_all = sum(map(len, groups))
    worth = (1 - serial_r) / (1 + serial_r)
    if len(groups) < 2 or min(map(len, groups)) < 2 or n_all * worth <= len(groups):
        return Anova()
    grand = np.concatenate(groups).mean()
    between = sum(len(group) * (group.mean() - grand) ** 2 for group in groups)
    within = sum(((group - group.mean()) ** 2).sum() for group in groups)
    return _ratio(between, len(groups) - 1, within, n_all * worth - len(groups))


def repeated(contrasts: Floats, groups: Ints) -> tuple[Anova, Anova]:
    """An effect within units, and its interaction with the `groups` that the units fall into.

    `contrasts`, of shape (units, degrees of freedom), are each unit's values times `contrasts_of`.
    Overlapping windows are far from spherical, so the Greenhouse-Geisser correction is applied.
    """
    _, member, sizes = np.unique(groups, return_inverse=True, return_counts=True)
    n_error = len(member) - len(sizes)
    if n_error < 1 or not contrasts.shape[1]:
        return Anova(), Anova()
    means = np.array([contrasts[member == group].mean(axis=0) for group in range(len(sizes))])
    residuals = contrasts - means[member]
    scatter = residuals.T @ residuals
    error = np.trace(scatter)
    freedom = error**2 / max((scatter**2).sum(), 1e-300)
    overall = (means.mean(axis=0) ** 2).sum() * len(sizes) ** 2 / (1 / sizes).sum()
    between = (sizes @ (means - contrasts.mean(axis=0)) ** 2).sum()
    return (
        _ratio(overall, freedom, error, freedom * n_error),
        _ratio(between, freedom * (len(sizes) - 1), error, freedom * n_error),
    )


def contrasts_of(n_levels: int) -> Floats:
    """Orthonormal contrasts, of shape (levels, levels - 1)."""
    from scipy.linalg import helmert

    return helmert(n_levels).T


def _ratio(effect: float, df_effect: float, error: float, df_error: float) -> Anova:
    if not (error > 0 and df_effect > 0 and df_error > 0):
        return Anova()
    return Anova(float(effect / df_effect / (error / df_error)), float(df_effect), float(df_error))


def post_hoc(groups: Sequence[Floats], *, paired: bool) -> Iterator[tuple[int, int, Row]]:
    """Each pair's difference: by Tukey-Kramer if Levene's test accepts equal variances."""
    from scipy.stats import levene

    table = np.column_stack(groups) if paired else None
    if table is not None:
        groups = list((table - table.mean(axis=1, keepdims=True)).T)
    equal = not levene(*groups, center="mean").pvalue < ALPHA
    pairs = list(combinations(range(len(groups)), 2))
    for a, b in pairs:
        if equal:
            p_value = _tukey_kramer(groups, a, b, paired=paired)
        else:
            p_value = min(1.0, len(pairs) * _t_test(groups[a], groups[b], paired=paired))
        test = "Tukey-Kramer" if equal else "Bonferroni"
        difference = float(groups[b].mean() - groups[a].mean())
        yield a, b, {"difference": difference, "test": test, "p_value": p_value}


def _tukey_kramer(groups: Sequence[Floats], a: int, b: int, *, paired: bool) -> float:
    from scipy.stats import studentized_range

    freedom = sum(map(len, groups)) - len(groups) - (len(groups[0]) - 1 if paired else 0)
    variance = sum(((group - group.mean()) ** 2).sum() for group in groups) / freedom
    error = np.sqrt(variance / 2 * (1 / len(groups[a]) + 1 / len(groups[b])))
    gap = abs(groups[a].mean() - groups[b].mean())
    return float(studentized_range.sf(gap / error, len(groups), freedom))


def _t_test(first: Floats, second: Floats, *, paired: bool) -> float:
    from scipy.stats import ttest_ind

    if paired:
        return float(mean_of((second - first)[:, None]).p_value[0])
    return float(ttest_ind(first, second, equal_var=False).pvalue)
