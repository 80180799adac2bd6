"""The look of every Plotly chart. Figures are plain dictionaries, which charts.js draws."""

import html
from collections.abc import Iterable
from datetime import date, timedelta
from decimal import Decimal
from typing import Any

Chart = dict[str, Any]

# From Okabe and Ito's palette, which colour-blind people can tell apart.
BLUE, SKY, GREEN, ORANGE, RED, PURPLE = (
    "#0072b2",
    "#56b4e9",
    "#009e73",
    "#e69f00",
    "#d55e00",
    "#cc79a7",
)
INK, GREY, PALE = "#1f2937", "#6b7280", "#d5dbe3"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED, INK, GREY)

# As the pages write them, day first. Plotly applies these to axes of dates alone.
_DATES = {
    "hoverformat": "%a %-d %b %Y",
    "tickformatstops": [
        {"dtickrange": [None, 20 * 24 * 3600 * 1000], "value": "%-d %b"},
        {"dtickrange": ["M1", None], "value": "%b %Y"},
    ],
}

# Blue deepens up to sold out, and anything past that is red.
SELL_THROUGH_MAX = 1.25
_SOLD_OUT = 1.0005 / SELL_THROUGH_MAX
SELL_THROUGH_SCALE = {
    "colorscale": [
        [0, "#f1f6fb"],
        [_SOLD_OUT, "#045a8d"],
        [_SOLD_OUT, RED],
        [1, RED],
    ],
    "colorbar": {"tickformat": ".0%", "thickness": 12, "outlinewidth": 0},
}


def chart(traces: list[dict[str, Any]], *, unit: str = "", **layout: Any) -> Chart:
    """Keys of `layout` replace the defaults, except that axes are merged with them."""
    defaults: dict[str, Any] = {
        "font": {"family": "system-ui, sans-serif", "size": 12, "color": INK},
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "hovermode": "x unified",
        "height": 320,
        "legend": {
            "orientation": "h",
            "x": 0,
            "y": 1.02,
            "yanchor": "bottom",
            "traceorder": "normal",
        },
    }
    axis = {
        "automargin": True,
        "gridcolor": "#eef0f3",
        "zerolinecolor": PALE,
        "ticklabelstandoff": 4,
    }
    layout["xaxis"] = axis | _DATES | {"showgrid": False} | layout.get("xaxis", {})
    if traces and len(traces[0]["x"]) == 1:  # Plotly would spread one date over milliseconds
        layout["xaxis"]["type"] = "category"
    counts = {"title": {"text": unit}, "rangemode": "tozero", "hoverformat": ",.0f"}
    layout["yaxis"] = axis | counts | layout.get("yaxis", {})
    return {"data": traces, "layout": defaults | layout}


def line(name: str, x: list[Any], y: list[Any], color: str, **style: Any) -> dict[str, Any]:
    mode = "lines" if len(x) > 1 else "markers"
    look = {"mode": mode, "line": {"color": color, "width": 2} | style, "marker": {"color": color}}
    return {"type": "scatter", "name": name, "x": x, "y": y} | look


def bars(name: str, x: list[Any], y: list[Any], color: str) -> dict[str, Any]:
    return {"type": "bar", "name": name, "x": x, "y": y, "marker": {"color": color}}


def band(name: str, x: list[Any], low: list[Any], high: list[Any]) -> list[dict[str, Any]]:
    edge = {"type": "scatter", "mode": "lines", "x": x, "line": {"width": 0}}
    fill = {"fill": "tonexty", "fillcolor": "rgba(86,180,233,0.3)", "name": name}
    return [edge | {"y": low, "name": "Low", "showlegend": False}, edge | {"y": high} | fill]


def label(text: str) -> str:
    """Plotly reads some HTML in labels, so users' text must be escaped."""
    return html.escape(text, quote=False)


def days_from(first: date, count: int, step: int = 1) -> list[str]:
    return [(first + timedelta(index * step)).isoformat() for index in range(count)]


def whole(values: Iterable[float | Decimal]) -> list[int]:
    return [round(value) for value in values]
