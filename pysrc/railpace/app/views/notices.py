"""What the user must know before trusting the result below."""

from functools import partial

from railpace.app.controls import Controls
from railpace.app.markup import Content, Html, notice, tag
from railpace.app.session import LINK, SOLVE, Session
from railpace.app.views.exports import save_scenario
from railpace.formats.display import duration, number
from railpace.model.outcome import Outcome


def notices(controls: Controls) -> Html:
    session = controls.session
    outcome = session.outcome
    return tag(
        "div.notices",
        [_problem(controls, key) for key in session.problems],
        _late(outcome) if outcome and outcome.late_s and SOLVE not in session.problems else None,
        _too_long(controls) if session.address.too_long else None,
    )


def _problem(controls: Controls, key: str) -> Html:
    session = controls.session
    tools: Content = None
    if key == LINK and session.outcome is None:
        tools = controls.button("example", "Open the example", partial(_dismiss, session, key))
    elif key != SOLVE:
        label = "Dismiss" if session.problems[key].draft is None else "Undo"
        tools = controls.button(f"dismiss.{key}", label, partial(_dismiss, session, key))
    kept = tag("p.hint", "The last good result is still shown.") if session.outcome else None
    return notice("error", tag("p", session.problems[key].message), kept, tools=tools)


def _dismiss(session: Session, key: str) -> None:
    session.problems.pop(key, None)
    if key == LINK:
        # The address and the result go back to being those of the inputs on screen.
        session.address.arrived_at("", session.scenario)
        session.change(session.scenario)


def _late(outcome: Outcome) -> Html:
    late_s = outcome.late_s
    late = f"{number(late_s, 2 if late_s < 1 else 1)} s" if late_s < 600 else duration(late_s, 0)
    title = tag("strong", f"{late} late, even driven flat out.")
    return notice("warning", tag("p", title), tag("p.hint", outcome.shortfall))


def _too_long(controls: Controls) -> Html:
    words = (
        "This scenario is too big for a link. To share it or keep it, "
        "save it as a file, which this page and the command line both open."
    )
    save = controls.button(
        "save-scenario", "Save scenario file", partial(save_scenario, controls.session)
    )
    return notice("info", tag("p", words), tools=save)
