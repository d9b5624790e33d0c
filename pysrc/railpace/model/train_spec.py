"""A train as the keys and units of a train file, and back."""

import math
from collections.abc import Mapping, Sequence
from typing import Any, cast

from railpace.model.errors import InputError, require_positive, suggestion
from railpace.model.train import Effort, Pairs, Train
from railpace.model.units import GRAVITY_MS2, KMH, KN, KW, TONNE, exactly_in_unit

Spec = Mapping[str, object]

# Key in a train file: the field of Train, and the key's unit in SI.
_NUMBERS = {
    "mass_t": ("mass_kg", TONNE),
    "max_speed_kmh": ("max_speed_ms", KMH),
    "length_m": ("length_m", 1.0),
    "rotating_mass_factor": ("rotating_mass_factor", 1.0),
    "davis_a_n": ("davis_a_n", 1.0),
    "davis_b_n_per_ms": ("davis_b_n_per_ms", 1.0),
    "davis_c_n_per_ms2": ("davis_c_n_per_ms2", 1.0),
    "curve_constant_m": ("curve_constant_m", 1.0),
    "efficiency": ("efficiency", 1.0),
    "regen_share": ("regen_share", 1.0),
    "auxiliary_kw": ("auxiliary_w", KW),
    "max_acceleration_ms2": ("max_acceleration_ms2", 1.0),
}
_EFFORTS = ("traction", "braking", "regen")
_BANDS = "max_deceleration_ms2"
_REQUIRED = (
    "mass_t",
    "max_speed_kmh",
    "davis_a_n",
    "davis_b_n_per_ms",
    "davis_c_n_per_ms2",
    "traction_kn",
)
KEYS = (
    "name",
    *_NUMBERS,
    _BANDS,
    *(f"{kind}_{figure}" for kind in _EFFORTS for figure in ("kn", "power_kw")),
)


def train_from_spec(spec: Spec) -> Train:
    """Make a train from a train file's keys. A key whose value is None counts as absent."""
    for key in spec:
        if key not in KEYS:
            raise InputError(f'A train has no key "{key}".{suggestion(str(key), KEYS)}')
    spec = {key: value for key, value in spec.items() if value is not None}
    if missing := [key for key in _REQUIRED if key not in spec]:
        raise InputError(f"A train needs {', '.join(missing)}.")
    name = spec.get("name", "")
    if not isinstance(name, str | int | float):
        raise InputError("name must be text.")
    fields: dict[str, Any] = {
        field: _number(key, spec[key]) * unit
        for key, (field, unit) in _NUMBERS.items()
        if key in spec
    }
    fields |= {kind: _effort(spec, kind) for kind in _EFFORTS}
    return Train(name=str(name), deceleration_bands_ms2=_pairs(spec, _BANDS, 1.0), **fields)


def train_to_spec(train: Train) -> dict[str, object]:
    """Return a train as a train file's keys, without the caps that it does not have."""
    spec: dict[str, object] = {"name": train.name}
    for key, (field, unit) in _NUMBERS.items():
        if getattr(train, field) != math.inf:
            spec[key] = exactly_in_unit(getattr(train, field), unit)
    if train.deceleration_bands_ms2:
        spec[_BANDS] = _plain_pairs(train.deceleration_bands_ms2, 1.0)
    for kind, effort in zip(_EFFORTS, (train.traction, train.braking, train.regen), strict=True):
        if effort.curve_n:
            spec[f"{kind}_kn"] = _plain_pairs(effort.curve_n, KN)
        if effort.power_w != math.inf:
            spec[f"{kind}_power_kw"] = exactly_in_unit(effort.power_w, KW)
    return spec


def train_warnings(train: Train) -> list[str]:
    """Name the figures that no real train has, which usually means a slip of unit."""
    weight_n = train.mass_kg * GRAVITY_MS2
    mass_t = train.mass_kg / TONNE
    share_of_weight = "of the train's weight"
    # What is measured, its value, its unit, the range of real trains, and the likely slip.
    checks: list[tuple[str, float, str, float, float, str]] = [
        ("mass_t", mass_t, "t", 0, 50_000, "Is it in kg?"),
        ("max_speed_kmh", train.max_speed_ms / KMH, "km/h", 0, 650, "Is it in km/h?"),
        ("length_m", train.length_m, "m", 0, 8000, "Is it in metres?"),
    ]
    for kind, effort in (("traction", train.traction), ("braking", train.braking)):
        if effort.curve_n:
            percent = 100 * max(force_n for _, force_n in effort.curve_n) / weight_n
            slip = "Is the force in kN (not daN or N), and the mass in tonnes?"
            checks.append((f"{kind}_kn", percent, f"% {share_of_weight}", 0.4, 33, slip))
        if effort.power_w != math.inf:
            kw_per_t = effort.power_w / KW / mass_t
            slip = "Is the power in kW, and the mass in tonnes?"
            checks.append((f"{kind}_power_kw", kw_per_t, "kW a tonne", 0.15, 100, slip))
    if train.davis_a_n:
        permille = 1000 * train.davis_a_n / weight_n
        slip = "Is it in N, and the mass in tonnes?"
        checks.append(("davis_a_n", permille, f"‰ {share_of_weight}", 0.25, 20, slip))
    rates = [("max_acceleration_ms2", train.max_acceleration_ms2)]
    rates += [(_BANDS, rate_ms2) for _, rate_ms2 in train.deceleration_bands_ms2]
    checks += [(key, r, "m/s²", 0, 3, "Is it in m/s²?") for key, r in rates if r != math.inf]
    return [
        f"{key} is {float(f'{value:.4g}'):,.12g}{'' if unit[0] in '%‰' else ' '}{unit}, "
        f"which is very {'low' if value < least else 'high'} for a train. {slip}"
        for key, value, unit, least, most, slip in checks
        if not least <= value <= most
    ]


def _number(key: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(f"{key} must be a number, not {repr(value)[:40]}.")
    if not abs(value) < 1e300:
        raise InputError(f"{key} must be a finite number, not {str(value)[:40]}.")
    return float(value)


def _effort(spec: Spec, kind: str) -> Effort:
    power_key = f"{kind}_power_kw"
    power_w = math.inf
    if power_key in spec:
        power_kw = _number(power_key, spec[power_key])
        require_positive(power_key, power_kw)
        power_w = power_kw * KW
    return Effort(_pairs(spec, f"{kind}_kn", KN), power_w)


def _pairs(spec: Spec, key: str, unit: float) -> Pairs:
    """Read a figure that is one number or [km/h, value] pairs."""
    if key not in spec:
        return ()
    rows = _items(spec[key])
    if rows is None:
        return ((0.0, _number(key, spec[key]) * unit),)
    pairs = [list(_items(row) or ()) for row in rows]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        raise InputError(f"{key} must be a number, or a list of [km/h, value] pairs.")
    return tuple((_number(key, kmh) * KMH, _number(key, value) * unit) for kmh, value in pairs)


def _items(value: object) -> Sequence[object] | None:
    return cast("Sequence[object]", value) if isinstance(value, list | tuple) else None


def _plain_pairs(pairs: Pairs, unit: float) -> float | list[list[float]]:
    if len(pairs) == 1 and pairs[0][0] == 0:
        return exactly_in_unit(pairs[0][1], unit)
    return [
        [exactly_in_unit(speed_ms, KMH), exactly_in_unit(value, unit)] for speed_ms, value in pairs
    ]
