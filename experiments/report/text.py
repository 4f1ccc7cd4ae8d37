"""Numbers and users' text as the report shows them."""

import math


def number(value: float) -> str:
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "no gain"
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"


def times(value: float) -> str:
    return f"{number(value)}×"


def visible(value: object) -> str:
    """Control characters, and the bytes of a file name that is not UTF-8, as escapes."""
    text = value if isinstance(value, str) else str(value)  # a macro's result stays markup
    if text.replace("\n", "").isprintable():
        return text
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)
