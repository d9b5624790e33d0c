from dataclasses import replace

import pytest

from railpace.model.errors import InputError
from railpace.model.journey import Journey
from railpace.model.track import Section, Station, Track
from tests.support.plain import line

LINE = line(3000, stops_m=(1000, 2000))


def named(*names):
    stations = tuple(Station(name, 100.0 * i) for i, name in enumerate(names))
    return Track((Section(0.0),), 1000.0, stations)


def ends(journey, track=LINE):
    return [leg.origin.name + leg.destination.name for leg in journey.legs(track)]


def test_a_journey_stops_everywhere_either_way():
    assert ends(Journey()) == ["AB", "BC", "CZ"]
    assert ends(Journey("Z", "B")) == ["ZC", "CB"]
    assert ends(Journey("Z", "A", non_stop=True)) == ["ZA"]


def test_the_default_journey_follows_the_listing():
    assert ends(Journey(), replace(LINE, listed_descending=True)) == ["ZC", "CB", "BA"]


def test_start_and_end_speeds_apply_only_at_the_journeys_ends():
    legs = Journey(start_speed_ms=5, end_speed_ms=7).legs(LINE)
    assert [(leg.start_speed_ms, leg.end_speed_ms) for leg in legs] == [(5, 0), (0, 0), (0, 7)]


def test_a_journey_needs_two_stations():
    with pytest.raises(InputError, match="two different stations"):
        Journey("B", "b").legs(LINE)


def test_stations_of_one_name_get_labels():
    track = named("Mill", "Quay", "Mill")
    assert track.station_index("Mill #2") == 2
    with pytest.raises(InputError, match=r'"Mill #1" \(at 0 m\) or "Mill #2" \(at 200 m\)'):
        track.station_index("Mill")


def test_the_word_for_station_may_be_left_out_but_no_other():
    track = named("车站A1", "车站A10", "Quay Station", "Mill Lane")
    assert [track.station_index(name) for name in ("a1", "A10", "quay")] == [0, 1, 2]
    with pytest.raises(InputError, match='Did you mean "Mill Lane"'):
        track.station_index("Mill")


def test_a_station_may_be_only_a_rounding_error_off_the_line():
    assert replace(LINE, end_m=2999.99).stations[-1].position_m == 3000
    with pytest.raises(InputError, match='"Z" at 3000 m is off the line'):
        replace(LINE, end_m=2990.0)
