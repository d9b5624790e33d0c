"""The page's frame: where each view goes."""

from railpace.app.controls import Controls
from railpace.app.markup import Html, tag
from railpace.app.session import Session


class Layout:
    def __init__(self, session: Session) -> None:
        self._session = session

    def render(self, controls: Controls) -> Html:
        return tag("h1", self._session.scenario.track.name)
