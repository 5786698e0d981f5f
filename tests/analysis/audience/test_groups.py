import numpy as np

from analysis.audience.groups import safe_to_show, split_by


def sizes(groups):
    return {group.key: group.size for group in groups}


def offered(present=None, **questions):
    groups = [group for name, answers in questions.items() for group in split_by(name, answers)]
    everyone = np.ones((len(groups[0].members), 10), bool)
    return safe_to_show(groups, everyone if present is None else present, 3)


def test_spellings_of_an_answer_make_one_group_and_no_answer_makes_none():
    assert sizes(split_by("q", ["Yes", "yes ", "", "No"])) == {"q=No": 1, "q=Yes": 2}
    assert split_by("q", ["same"] * 4) == []


def test_many_numbers_are_split_at_the_median_and_a_scale_is_not():
    ages = ["19", "22", "22,5", "30", "41", "57", ""]
    assert sizes(split_by("age", ages)) == {"age=over 22.5": 3, "age=up to 22.5": 3}
    assert len(split_by("rested", list("1234512"))) == 5
    assert sizes(split_by("n", list("12345666666")))["n=over 5"] == 6


def test_a_group_and_its_complement_must_both_be_large_enough():
    assert sizes(offered(q=list("aaabbb"))) == {"q=a": 3, "q=b": 3}
    assert offered(q=list("aaaaaabb")) == []


def test_the_groups_shown_cannot_be_subtracted_to_leave_one_viewer():
    assert sizes(offered(q=list("aaaabbbc"))) == {"q=a": 4}
    assert sizes(offered(q=[*"aaaabbb", ""])) == {"q=a": 4}


def test_two_questions_that_differ_by_one_viewer_are_not_both_offered():
    found = offered(q=list("aaaabbbb"), near=list("xxxyyyyy"), other=list("xyxyxyxy"))
    assert [group.question for group in found] == ["q", "q", "other", "other"]


def test_a_second_is_hidden_from_both_groups_when_one_is_thin():
    present = np.ones((8, 10), bool)
    present[:3, 4] = False
    assert [np.flatnonzero(~g.shown).tolist() for g in offered(present, q=list("aaaabbbb"))] == [
        [4],
        [4],
    ]
