"""The one kind of Bokeh chart that draws any lesson's `Picture`."""

from collections.abc import Callable
from typing import Any, cast

import numpy as np
from bokeh.models import HoverTool, Image, LinearColorMapper, MultiLine, Range1d, Scatter

from railpace.app.charts.base import Chart, add_glyph, new_plot, on_click
from railpace.app.learn.picture import HEAT_COLOURS, Heat, Picture

_WIDTHS = {"solid": 2.5, "dashed": 2.0, "thin": 1.2}
_HEAT_BANDS = 24


class PictureChart(Chart):
    def __init__(
        self,
        height: int,
        current: Callable[[], Picture],
        on_tap: Callable[[float, float], None] | None,
    ) -> None:
        self._current = current
        self._x, self._y = Range1d(syncable=False), Range1d(syncable=False)
        self.root = plot = new_plot(height, x_range=self._x, y_range=self._y)
        self._mapper = LinearColorMapper(palette=_heat_palette(), nan_color="rgba(0, 0, 0, 0)")
        image = Image(image="image", x="x", y="y", dw="dw", dh="dh", color_mapper=self._mapper)
        heat = add_glyph(plot, image, "image", "x", "y", "dw", "dh")
        lines = MultiLine(
            xs="xs", ys="ys", line_color="colour", line_width="width", line_join="round"
        )
        lines.update(line_dash={"field": "dash"})
        curves = add_glyph(plot, lines, "xs", "ys", "colour", "width", "dash", "name")
        dot = Scatter(size=11, fill_color="colour", line_color="white", line_width=1.5)
        self._dots = add_glyph(plot, dot, "x", "y", "colour").data_source
        self._heat, self._lines = heat.data_source, curves.data_source
        self._hover = HoverTool(renderers=[cast("Any", curves)], line_policy="nearest", limit=1)
        cost = [("Cost-to-go", "@image{0,0.00}")]
        plot.add_tools(
            self._hover, HoverTool(renderers=[cast("Any", heat)], tooltips=cost, attachment="above")
        )
        if on_tap:
            on_click(plot, on_tap)

    def inputs(self) -> tuple[object, ...]:
        return (self._current(),)

    def draw(self) -> None:
        picture = self._current()
        lines = [series for series in picture.series if series.kind != "dot"]
        dots = [series for series in picture.series if series.kind == "dot"]
        self._lines.data = {
            "xs": [np.asarray(series.x, float) for series in lines],
            "ys": [np.asarray(series.y, float) for series in lines],
            "colour": [series.colour for series in lines],
            "width": [_WIDTHS[series.kind] for series in lines],
            "dash": ["dashed" if series.kind == "dashed" else "solid" for series in lines],
            "name": [series.name for series in lines],
        }
        self._dots.data = {
            "x": [float(x) for series in dots for x in series.x],
            "y": [float(y) for series in dots for y in series.y],
            "colour": [series.colour for series in dots for _ in series.x],
        }
        self._draw_heat(picture.heat)
        self._frame(picture)

    def _draw_heat(self, heat: Heat | None) -> None:
        if heat is None:
            return
        dx, dy = (float(np.ptp(axis)) / max(len(axis) - 1, 1) for axis in (heat.x, heat.y))
        self._mapper.update(low=heat.low, high=heat.high)
        self._heat.data = {
            "image": [np.ascontiguousarray(heat.values, np.float32)],
            "x": [heat.x[0] - dx / 2],
            "y": [heat.y[0] - dy / 2],
            "dw": [dx * len(heat.x)],
            "dh": [dy * len(heat.y)],
        }

    def _frame(self, picture: Picture) -> None:
        x = np.concatenate([np.asarray(series.x, float) for series in picture.series])
        y = np.concatenate([np.asarray(series.y, float) for series in picture.series])
        low, high = float(y.min()), float(y.max())
        if picture.from_zero:
            low, high = min(low, 0.0), max(high, 0.0)
        room = 0.07 * (high - low) or 1.0
        self._y.update(start=low - (room if low else room / 3), end=high + room)
        room = 0.4 if picture.counts else 0.015 * float(np.ptp(x)) or 1.0
        self._x.update(start=float(x.min()) - room, end=float(x.max()) + room)
        self.root.below[0].ticker.min_interval = 1 if picture.counts else 0
        self.root.below[0].axis_label = picture.x_label
        self.root.left[0].axis_label = picture.y_label
        self._hover.tooltips = [
            ("", "@name"),
            (picture.x_label, "$snap_x{0,0.[00]}"),
            (picture.y_label, "$snap_y{0,0.[00]}"),
        ]


def _heat_palette() -> list[str]:
    """Return few enough colours that their edges read as contours."""
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in HEAT_COLOURS], float)
    at = np.linspace(0, len(stops) - 1, _HEAT_BANDS, endpoint=False)
    below = at.astype(np.intp)
    mixed = stops[below] + (at - below)[:, None] * (stops[below + 1] - stops[below])
    return [f"#{bytes(map(round, rgb)).hex()}" for rgb in mixed.tolist()]
