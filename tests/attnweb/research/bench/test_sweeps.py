import pytest

from analysis.evaluation.sweep import SUGGESTED_GRIDS
from attnweb.research.bench.models import Run, Unit
from attnweb.research.bench.values import grid_text, parse_grid
from attnweb.research.bench.wording import sweep_warnings
from attnweb.scoring.results import features
from attnweb.scoring.results.models import FeatureSet
from attnweb.study.jobs import runner
from attnweb.study.jobs.models import Job
from attnweb.study.videos.models import Segment
from tests.support.bench import csv_rows, finish, start
from tests.support.jobs import drain

GRID = {"k": [1, 25], "hann": [False, True]}


@pytest.fixture
def extractions(monkeypatch):
    """The `hann` switch of each extraction from now on."""
    calls, extract = [], features.extract_features

    def counted(viewing, method, *args, **options):
        calls.append(method.hann)
        return extract(viewing, method, *args, **options)

    monkeypatch.setattr(features, "extract_features", counted)
    return calls


def test_each_setting_is_a_job_and_features_are_extracted_once(labelled, owner, extractions):
    _, sweep = finish(owner, "sweeps", labelled, method="gf", grid=GRID)

    assert (sweep["status"], len(set(sweep["jobs"]))) == ("ready", 4)
    assert sorted(extractions) == [False] * 4 + [True] * 4

    finish(owner, "sweeps", labelled, method="gf", grid={"classifier": ["knn-vote", "logistic"]})
    finish(owner, "sweeps", labelled, grid={"baseline": ["none", "double"]})
    assert len(extractions) == 8


def test_units_may_end_in_any_order_and_survive_a_cancellation(labelled, owner):
    _, whole = finish(owner, "sweeps", labelled, method="gf", grid=GRID)
    url = start(owner, "sweeps", labelled, method="gf", grid=GRID)
    jobs = owner.api.get(url).json()["jobs"]

    for job in jobs[:0:-1]:
        assert runner.run(job)
    assert owner.api.get(url).json()["progress"] == 0.75
    assert owner.api.post(f"{url}cancel/").json()["status"] == "cancelled"
    assert not runner.run(jobs[0])
    owner.api.post(f"{url}retry/")

    assert Job.objects.filter(status="queued").count() == 1
    drain()
    assert owner.api.get(url).json()["report"] == whole["report"]
    assert not Unit.objects.filter(outcome__isnull=False).exists()


def test_a_retry_does_not_mix_outcomes_from_different_labels(labelled, owner):
    url = start(owner, "sweeps", labelled, grid={"steady_s": [0, 6]})
    runner.run(owner.api.get(url).json()["jobs"][0])
    owner.api.post(f"{url}cancel/")
    Segment.objects.filter(start_s=20).update(end_s=25)

    owner.api.post(f"{url}retry/")

    assert Job.objects.filter(status="queued").count() == 2


def test_the_nested_figure_is_the_one_reported(labelled, owner):
    url, sweep = finish(owner, "sweeps", labelled, method="gf", grid=GRID, by="auc")
    nested = sweep["report"]["nested"]

    page = owner.web.get(f"/studies/{labelled.pk}/bench/{sweep['id']}/").text
    assert f'data-figure="auc">{nested["auc"]:.3f}<' in page
    [row] = owner.api.get(f"/api/v1/studies/{labelled.pk}/held-out-figures/").json()["rows"]
    assert (row["scheme"], row["auc"]) == ("Nested validation", nested["auc"])
    rows = csv_rows(owner.api.get(f"{url}tables/settings/?format=csv"))
    [winner] = [row for row in rows if row["winner"] == "True"]
    assert float(winner["auc"]) == max(float(row["auc"]) for row in rows)


def test_one_click_adopts_the_winner_and_earlier_curves_stay(
    labelled, scored, researcher, extractions
):
    ensemble = f"/api/v1/videos/{scored.pk}/ensemble/"
    before = researcher.api.get(ensemble).json()
    url, sweep = finish(researcher, "sweeps", labelled, method="gf", grid={"k": [1, 3]})

    researcher.web.post(f"/studies/{labelled.pk}/bench/{sweep['id']}/act/", {"action": "adopt"})
    drain()

    labelled.refresh_from_db()
    assert labelled.method_settings == sweep["report"]["winner"]["method"]
    assert researcher.api.get(url).json()["adopted"]
    assert len(extractions) == 4
    after = researcher.api.get(ensemble).json()
    assert (after["method"], after["mean"] != before["mean"]) == ("gf", True)
    assert researcher.api.get(ensemble, {"result": before["result"]}).json() == before
    page = researcher.web.get(f"/studies/{labelled.pk}/bench/compare/").text
    assert all(f'data-result="{each["result"]}"' in page for each in (before, after))

    _, again = finish(researcher, "evaluations", labelled)
    bench, nested = f"/studies/{labelled.pk}/bench/", sweep["report"]["nested"]
    assert "chosen on the same viewers" in researcher.web.get(f"{bench}{again['id']}/").text
    assert f'data-figure="auc">{nested["auc"]:.3f}<' in researcher.web.get(bench).text


def test_curves_can_be_made_without_adopting(labelled, scored, owner):
    url, _ = finish(owner, "sweeps", labelled, method="gf", grid={"k": [1, 3]})

    assert owner.api.post(f"{url}score/").status_code == 202
    drain()

    assert sorted(labelled.results.values_list("method", flat=True)) == ["default", "gf"]
    assert owner.api.get(f"/api/v1/videos/{scored.pk}/ensemble/").json()["method"] == "default"


@pytest.mark.parametrize("title", SUGGESTED_GRIDS)
def test_a_suggested_grid_reads_back_from_its_text(title):
    assert parse_grid(grid_text(SUGGESTED_GRIDS[title])) == SUGGESTED_GRIDS[title]


def test_the_page_sweeps_thresholds_and_statistics_and_names_an_idle_setting(labelled, owner):
    grid = "spike_distance_uv: 60\nstatistics: all, Entropy + median\n\nn_trees: 1, 2"
    form = {"method": "gf", "grid": grid, "by": "auc"}

    address = owner.web.post(f"/studies/{labelled.pk}/bench/sweeps/", form).url
    assert "It tries 4 settings" in owner.web.get(address).text
    drain()

    page = owner.web.get(address).text
    assert "statistics entropy + median, n_trees 2, spike_distance_uv 60<" in page
    assert "Changing n_trees made no difference" in page


@pytest.mark.parametrize(
    ("grid", "cause"),
    [
        ("k 1, 2", "a colon"),
        ("k:", "list of values"),
        ("k: 1", "two different values"),
        ("k: 1, nan", "k must be a whole number"),
        ("speed: 1, 2", "speed cannot be swept"),
        ("statistics: all, all but none", "statistics must be"),
        ("spike_low_uv: -5, -6\nspike_centre_uv: 0", "not both"),
        (f"k: {','.join(map(str, range(1, 300)))}", "at most 256"),
    ],
)
def test_a_bad_grid_is_explained_and_kept(study, owner, grid, cause):
    page = owner.web.post(f"/studies/{study.pk}/bench/sweeps/", {"grid": grid, "by": "auc"}).text

    assert cause in page
    assert grid in page
    assert not Run.objects.exists()


def test_a_sweep_with_no_labels_fails_and_says_why(study, scored, owner):
    _, sweep = finish(owner, "sweeps", study, grid={"steady_s": [0, 6]})

    assert sweep["status"] == "failed"
    assert "no labelled segments" in sweep["error"]


def test_deleting_a_sweep_frees_only_its_own_features(labelled, owner, media):
    stored = set(media.rglob("*.*"))
    url, _ = finish(owner, "sweeps", labelled, grid={"hann": [False, True]})
    assert FeatureSet.objects.exclude(family="lanes").count() == 8

    assert owner.api.delete(url).status_code == 204

    assert set(media.rglob("*.*")) == stored
    assert not Job.objects.filter(kind="bench_unit").exists()


def test_a_winner_at_chance_or_without_a_majority_is_flagged():
    def warnings(lower_auc, chosen):
        nested = {"intervals": {"auc": [lower_auc, 0.9]}, "chosen": [{"k": k} for k in chosen]}
        return " ".join(sweep_warnings({"nested": nested, "winner": {"changes": {"k": 1}}}))

    assert warnings(0.6, [1, 1, 1, 5, 5]) == ""
    assert "not clearly better than chance" in warnings(0.48, [1, 1, 1, 1, 1])
    assert "only 2 of the 5" in warnings(0.6, [1, 1, 5, 5, 5])
