"""Numbers and words as sentences print them."""


def figure(value: float, places: int = 1) -> str:
    """Return a number without trailing zeros.

    >>> figure(4.578), figure(21.0), figure(-0.01), figure(1200000)
    ('4.6', '21', '0', '1200000')
    """
    return f"{round(value, places):z.12g}"


def term(value: float, places: int = 1) -> str:
    """Return a number that follows an operator: in brackets if it is negative."""
    text = figure(value, places)
    if text.startswith("-"):
        return f"({text})"
    return text


def spoken(key: str) -> str:
    """Return a key or a choice as words."""
    return key.replace("_", " ")


def sentence(text: str) -> str:
    """Return the text with a capital first letter."""
    return text[:1].upper() + text[1:]
