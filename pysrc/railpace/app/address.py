"""The address after #, kept in step with the scenario."""

from railpace.app.host import Host
from railpace.formats.link import LinkTooLongError, scenario_to_link
from railpace.model.scenario import Scenario


class Address:
    """Writes the link late, so that a burst of changes costs one link and one step of Back."""

    def __init__(self, host: Host) -> None:
        self._host = host
        self._written: Scenario | None = None
        self._push = False
        self.text = host.link
        self.too_long = False

    def arrived_at(self, text: str, scenario: Scenario) -> None:
        """Note that the browser itself has gone to an address. An empty one is filled in."""
        self.text = text
        self.too_long = self._push = False
        self._written = scenario if text else None

    def begin_step(self) -> None:
        """Make the next link a new entry in the history."""
        self._push = True

    def write(self, scenario: Scenario) -> None:
        if scenario is self._written:
            return
        self._written = scenario
        try:
            text, self.too_long = scenario_to_link(scenario), False
        except LinkTooLongError:
            # The last link would now stand for a scenario that is no longer on screen.
            text, self.too_long = "", True
        if text != self.text:
            self.text = text
            self._host.set_link(text, self._push)
        self._push = False
