"""Lines for the page's tests, as the bytes of canonical CSV files."""

import csv
import io
import random

COLUMNS = ("position_m", "station", "speed_limit_kmh", "gradient_permille", "curve_radius_m")
HOSTILE_NAMES = ("<img src=x onerror=window.hacked=1>", "=1+1", "$$x$$", "@name", '"><b>\\(y\\)')


def line_csv(*rows):
    text = io.StringIO()
    csv.writer(text).writerows([COLUMNS, *((*row, "", "", "", "")[:5] for row in rows)])
    return text.getvalue().encode()


def level_line(*names, leg_m=2000):
    return line_csv(*((index * leg_m, name, 72, 0, 0) for index, name in enumerate(names)))


def hilly_line(length_m, legs, section_m=500, seed=1):
    """A line with a new gradient in every section, and a new limit in every twelfth."""
    rng = random.Random(seed)
    count = length_m // section_m
    stops = {round(leg * count / legs): f"Stop {leg}" for leg in range(legs + 1)}
    return line_csv(
        *(
            (
                index * section_m,
                stops.get(index, ""),
                "" if index % 12 else rng.choice([70, 100, 120, 160]),
                round(rng.uniform(-8, 8), 2),
                rng.choice([0, 0, rng.randrange(600, 4000)]),
            )
            for index in range(count + 1)
        )
    )


def line_too_big_for_a_link():
    """3 km, so quick to solve, in so many sections of noise that no link can hold them."""
    rng = random.Random(2)
    rows = [(2 * i, "", 80, rng.uniform(-9, 9), rng.uniform(900, 9000)) for i in range(1, 1700)]
    return line_csv((0, "Near", 80, 0, 0), *rows, (3400, "Far"))
