"""What must be true of the book's findings as a whole."""

from collections import Counter

import corpus

FINDINGS, FIGURES = list(corpus.saved("finding")), list(corpus.saved("figure"))


def test_ids_are_unique():
    assert Counter(each["id"] for each in FINDINGS + FIGURES).most_common(1)[0][1] == 1


def test_whatever_differs_has_evidence_a_cause_and_an_impact():
    differing = [each for each in FINDINGS if each["verdict"] == "differs"]
    assert differing
    assert [f["id"] for f in differing if not (f["evidence"] and f["cause"] and f["impact"])] == []


def test_damage_to_our_copy_never_changes_a_conclusion():
    assert {each["impact"] for each in FINDINGS if each["cause"] == "copy"} == {"none"}


def test_every_numbered_figure_of_the_five_papers_is_there():
    expected = {
        "diabetes": [f"4.{k}" for k in range(1, 8)],
        "dengue": [str(k) for k in range(1, 6)],
        "hepatitis-a": [f"3.{k}" for k in range(1, 18)],
        "tuberculosis": ["1", "2"],
    }
    for paper, numbers in expected.items():
        assert {each["number"] for each in FIGURES if each["paper"] == paper} == set(numbers)


def test_no_id_that_a_reader_may_have_cited_is_gone():
    cited = (corpus.ROOT / "tests/trust/anchors.txt").read_text(encoding="utf-8").split()
    assert cited
    assert set(cited) - {each["id"] for each in FINDINGS + FIGURES} == set()
