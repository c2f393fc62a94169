"""Fonts for labels in scripts that the usual font lacks."""

from matplotlib import font_manager, rcParams


def drawable(labels: list[str]) -> tuple[list[str], list[str]]:
    """The labels, and installed fonts that can draw them. One that none can draw is numbered."""
    fonts, lacking = list(rcParams["font.family"]), set("".join(labels))
    lacking -= _drawn_by(font_manager.findfont(font_manager.FontProperties()), lacking)
    for entry in font_manager.fontManager.ttflist:
        plain = entry.style == "normal" and entry.weight == 400 and "Last Resort" not in entry.name
        if lacking and plain and (drawn := _drawn_by(entry.fname, lacking)):
            fonts.append(entry.name)
            lacking -= drawn
    numbered = enumerate(labels, 1)
    return [f"group {at}" if lacking & set(label) else label for at, label in numbered], fonts


def _drawn_by(path: str, characters: set[str]) -> set[str]:
    try:
        known = font_manager.get_font(path).get_charmap()
    except (OSError, RuntimeError):  # a font that has been removed, or is damaged
        return set()
    return {character for character in characters if ord(character) in known}
