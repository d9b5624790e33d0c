"""The least energy against running time. A click chooses a time."""

from collections.abc import Callable, Sequence

from bokeh.events import Event, Tap
from bokeh.models import Scatter

from railpace.app import palette
from railpace.app.charts.base import Chart, add_glyph, add_hover, add_line, add_view, new_plot
from railpace.app.session import Session
from railpace.model.outcome import Outcome
from railpace.model.run import TradeOffPoint


class TradeOffChart(Chart):
    def __init__(
        self,
        session: Session,
        points: Callable[[], Sequence[TradeOffPoint]],
        on_pick: Callable[[float], None],
    ) -> None:
        self._session = session
        self._points = points
        self.root = plot = new_plot(300, "Running time (s)", "Net energy (kWh)")
        curve = add_line(plot, palette.ACCENT, 2.5)
        self._curve = curve.data_source
        add_view(plot, self._curve, Scatter(size=6, fill_color="white", line_color=palette.ACCENT))
        pin = Scatter(marker="diamond", size=17, fill_color=palette.PINNED, line_color="white")
        self._pinned = add_glyph(plot, pin, "x", "y").data_source
        dot = Scatter(size=15, fill_color=palette.CHOSEN, line_color="white", line_width=2)
        self._current = add_glyph(plot, dot, "x", "y").data_source
        add_hover(plot, curve, [("Running time", "@x{0,0.0} s"), ("Energy", "@y{0,0.00} kWh")])

        def tapped(event: Event) -> None:
            if isinstance(event, Tap) and event.x is not None:
                on_pick(event.x)
            session.refresh()

        plot.on_event(Tap, tapped)

    def inputs(self) -> tuple[object, ...]:
        return self._points(), self._session.outcome, self._session.rival

    def draw(self) -> None:
        points = self._points()
        times_s = [point.running_time_s for point in points]
        self._curve.data = {"x": times_s, "y": [point.energy_kwh for point in points]}
        self._current.data = _mark(self._session.outcome)
        self._pinned.data = _mark(self._session.rival)


def _mark(outcome: Outcome | None) -> dict[str, list[float]]:
    runs = [outcome.run] if outcome else []
    return {"x": [run.running_time_s for run in runs], "y": [run.energy_kwh for run in runs]}
