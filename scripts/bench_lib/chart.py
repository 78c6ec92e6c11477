"""Draws the ratio to each rival's fastest route as an SVG bar, on a linear scale from zero."""

import math
from collections.abc import Iterator

from .results import Result, rival_shares

COLOURS = {"Scala": "#c4502f", "PySpark": "#2f6fb0"}
INK, GRID = "#1f2328", "#d8dee4"
WIDTH, LEFT, RIGHT, TOP, BOTTOM = 760, 130, 90, 84, 16
BAR, PITCH, GAP = 11, 14, 10

WIDEST = 2.0
"""A longer bar is cut here, and its label tells the rest."""


def text(x: float, y: float, words: str, more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}"{" " if more else ""}{more}>{words}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:.1f}" y="{y:.1f}" width="{width:.1f}" height="{height}" fill="{colour}"/>'


def heading(rivals: set[str]) -> Iterator[str]:
    title = "firesteel’s time as a share of each peer’s fastest route; shorter is faster"
    yield text(LEFT, 24, title, 'font-size="15" font-weight="600"')
    x = LEFT
    for rival in filter(rivals.__contains__, COLOURS):
        yield box(x, 38, BAR, BAR, COLOURS[rival])
        yield text(x + BAR + 5, 48, rival)
        x += BAR + 24 + 7 * len(rival)


def grid(end: float, unit: float, bottom: int) -> Iterator[str]:
    for value in (quarter / 4 for quarter in range(round(end * 4) + 1)):
        x = LEFT + value * unit
        yield box(x - 0.5, TOP - 6, 1, bottom - TOP + 6, "#8a929b" if value == 1 else GRID)
        yield text(x, TOP - 11, f"{value:g}", 'text-anchor="middle" font-size="11"')


def bar(y: int, colour: str, ratio: float, unit: float) -> Iterator[str]:
    length = min(ratio, WIDEST) * unit
    yield box(LEFT, y, length, BAR, colour)
    yield text(LEFT + length + 6, y + BAR - 1.5, f"{ratio:.2f}", 'font-size="11"')


def svg(results: dict[str, Result]) -> str:
    cases = rival_shares(results)
    reaches = [ratio for shares in cases.values() for ratio in shares.values()]
    end = min(math.ceil(max([1, *reaches]) * 4) / 4, WIDEST)
    unit = (WIDTH - LEFT - RIGHT) / end

    bars, y = [], TOP
    for name, shares in cases.items():
        if shares:
            bars.append(text(LEFT - 10, y + len(shares) * PITCH / 2 + 2, name, 'text-anchor="end"'))
            for rival, ratio in shares.items():
                bars += bar(y, COLOURS[rival], ratio, unit)
                y += PITCH
            y += GAP

    height = y - GAP + BOTTOM
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12" fill="{INK}">',
        box(0, 0, WIDTH, height, "#ffffff"),
        *heading({rival for shares in cases.values() for rival in shares}),
        *grid(end, unit, y - GAP + 2),
        *bars,
        "</svg>",
    ]
    return "\n".join(lines) + "\n"
