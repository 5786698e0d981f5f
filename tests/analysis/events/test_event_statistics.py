"""Our ANOVA, post-hoc tests and L1 solver against the libraries' own."""

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from analysis.events.anova import contrasts_of, one_way, post_hoc, repeated
from analysis.events.classifiers.validation import accuracies, fold_numbers, held_out_shares
from analysis.methods.classifiers.sparse import class_shares, fit_sparse


@pytest.fixture
def rng():
    return np.random.default_rng(3)


def test_repeated_measures_agree_with_mne(rng):
    from mne.stats import f_mway_rm

    table = rng.normal(size=(12, 4, 3)).cumsum(axis=1) + np.outer(range(4), range(3)) * 0.2
    crossed = (contrasts_of(4).T @ table @ contrasts_of(3)).reshape(12, -1)
    found = [repeated(c, np.zeros(12))[0] for c in (table.mean(axis=2) @ contrasts_of(4), crossed)]
    f, _ = f_mway_rm(table.reshape(12, -1), [4, 3], ["A", "A:B"], correction=False)
    assert [anova.f for anova in found] == approx(f)
    assert found[0].df_effect < 3


def test_the_correction_keeps_false_alarms_down_in_overlapping_windows(rng):
    walks = rng.normal(size=(400, 10, 14)).cumsum(axis=2) @ contrasts_of(14)
    assert (
        np.mean([repeated(walk, np.zeros(10))[0].row["p_value"] < 0.05 for walk in walks]) < 0.075
    )


def test_a_group_effect_is_the_one_way_anova(rng):
    groups = [rng.normal(mean, 1, n) for mean, n in ((0, 8), (1, 12), (0.5, 9))]
    between = repeated(np.concatenate(groups)[:, None], np.repeat([0, 1, 2], [8, 12, 9]))[1]
    for found in (between.row, one_way(groups).row):
        assert (found["f"], found["p_value"]) == approx(tuple(stats.f_oneway(*groups)))


def test_post_hoc_tests_follow_levene(rng):
    alike = [rng.normal(mean, 1, n) for mean, n in ((0, 20), (1, 30), (0.5, 25))]
    for a, b, row in post_hoc(alike, paired=False):
        assert row["test"] == "Tukey-Kramer"
        assert row["p_value"] == approx(stats.tukey_hsd(*alike).pvalue[a, b], rel=1e-5)
    unlike = [alike[0], 8 * alike[1], alike[2]]
    _, _, row = next(post_hoc(unlike, paired=False))
    assert row["test"] == "Bonferroni"
    assert row["p_value"] == approx(3 * stats.ttest_ind(*unlike[:2], equal_var=False).pvalue)


def test_two_paired_classes_give_the_paired_t_test(rng):
    first = rng.normal(0, 5, 10)
    second = first + rng.normal(0.5, 1, 10)
    ((_, _, row),) = post_hoc([first, second], paired=True)
    assert row["p_value"] == approx(stats.ttest_rel(first, second).pvalue, rel=1e-5)


def test_the_l1_solver_agrees_with_scikit_learn(rng):
    from sklearn.linear_model import LogisticRegression

    targets, values = np.arange(240) % 3, rng.normal(100, 5, (240, 8))
    values[:, :2] += 4 * np.eye(3)[targets][:, :2]
    used = np.array([np.arange(240) < 150, np.arange(240) >= 60])
    weights, offsets = fit_sparse(values, targets, used, np.array([0.05, 0.01]))
    shares = class_shares(weights @ values.T + offsets[..., None])
    for fit, (rows, strength) in enumerate(zip(used, (0.05, 0.01), strict=True)):
        scaled = (values - values[rows].mean(axis=0)) / values[rows].std(axis=0)
        model = LogisticRegression(
            C=1 / (strength * rows.sum()), l1_ratio=1, solver="saga", tol=1e-6
        )
        expected = model.fit(scaled[rows], targets[rows]).predict_proba(scaled)
        assert approx(expected, abs=0.01) == shares[:, fit].T
    assert np.mean(weights[:, 0, 2:] == 0) > 0.7


def test_held_out_labels_never_reach_training(rng):
    targets, values, units = np.arange(120) % 2, rng.normal(size=(120, 6)), np.arange(120) // 10
    values[:, 0] += 2 * targets
    folds = fold_numbers(units, 4)
    shares = held_out_shares(values, targets, folds, units)
    assert accuracies(targets, shares)[0] > 0.75
    turned = held_out_shares(values, np.where(folds == 0, 1 - targets, targets), folds, units)
    assert turned[folds == 0] == approx(shares[folds == 0], abs=1e-4)


def test_a_passage_that_has_its_own_level_teaches_nothing(rng):
    units = np.arange(400) // 20
    found = [
        accuracies(units % 2, held_out_shares(values, units % 2, fold_numbers(units, 10), units))[0]
        for values in rng.normal(0, 3, (6, 20, 10))[:, units] + rng.normal(size=(6, 400, 10))
    ]
    assert np.mean(found) == approx(0.5, abs=0.12)


def test_an_undecided_model_scores_chance_whichever_class_is_held_out():
    shares = np.array([[0.5, 0.5]] * 3 + [[0.6, 0.4], [0.4, 0.6]])
    assert accuracies(np.array([0, 0, 0, 1, 1]), shares) == approx((0.5, 0.5))
