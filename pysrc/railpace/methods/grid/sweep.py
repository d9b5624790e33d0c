"""Bellman's recursion over one leg, for one price λ of a second."""

from dataclasses import dataclass

import numpy as np

from railpace.methods.grid.lattice import Lattice
from railpace.methods.grid.tables import CostTables
from railpace.model.arrays import Floats, Ints
from railpace.model.errors import ImpossibleError
from railpace.model.grid import CostToGo
from railpace.model.progress import Work, part

# The most positions and speeds that are kept of the cost-to-go, which is plenty for a picture.
_MAP_SHAPE = (400, 250)
_MOVES_A_SLICE = 500_000
# What numpy's calls for one stage cost, in moves.
_MOVES_A_CALL = 5_000


@dataclass(frozen=True, eq=False)
class Path:
    """A grid speed at each position. `cost` leaves out the price of the time."""

    speeds: Ints
    time_s: float
    cost: float
    cost_to_go: CostToGo


def best_path(tables: CostTables, price: float) -> Work[Path]:
    """Return the path with the least cost + price·time."""
    lattice = tables.lattice
    length_m = np.diff(lattice.distance_m)
    to_go = np.full((lattice.stages + 1, len(lattice.speed_ms)), np.inf)
    to_go[-1, lattice.ends[1]] = 0
    priced, priced_kind, unreported = np.empty(0), -1, 0
    for stage in reversed(range(lattice.stages)):
        share = 0.95 * (1 - (stage + 1) / lattice.stages)
        if tables.kind[stage] != priced_kind:
            table, priced_kind = (yield from tables.table(stage, share)), tables.kind[stage]
            priced = table + price * length_m[stage] * lattice.move_pace_s_per_m[: len(table)]
        speeds, moves = lattice.speeds_in_reach[stage], lattice.moves_at[stage]
        total = to_go[stage + 1].take(lattice.move_to[:moves])
        total += priced[:moves]
        to_go[stage, :speeds] = np.minimum.reduceat(total, lattice.first_move[:speeds])
        if (unreported := unreported + moves + _MOVES_A_CALL) > _MOVES_A_SLICE:
            unreported = 0
            yield share
    if to_go[0, lattice.ends[0]] == np.inf:
        raise ImpossibleError(
            f"No path on this grid runs {lattice.mesh.leg}: from one grid speed to the next is "
            "more than the train can do in a step. Take a smaller step of speed."
        )

    # Only one row of each table is needed again, so no decisions were stored on the way back.
    path, time_s, cost = [lattice.ends[0]], 0.0, 0.0
    for stage in range(lattice.stages):
        table = yield from tables.table(stage, 0.95)
        row = slice(lattice.first_move[path[-1]], lattice.first_move[path[-1] + 1])
        times_s = length_m[stage] * lattice.move_pace_s_per_m[row]
        best = np.argmin(table[row] + price * times_s + to_go[stage + 1, lattice.move_to[row]])
        path.append(int(lattice.move_to[row][best]))
        time_s += float(times_s[best])
        cost += float(table[row][best])
    return Path(np.array(path), time_s, cost, _sampled(lattice, to_go))


def detour(
    tables: CostTables, price: float, time_s: float, tolerance_s: float, beside: Path
) -> Work[Path]:
    """Return a path that takes a time which no price gives.

    Time falls in jumps as the price rises. The best paths through each single state lie between
    those jumps, so this takes the cheapest of them that is on time, or else the nearest.
    """
    before, before_s, came_from = yield from part(_links(tables, price, forward=True), 0, 0.5)
    after, after_s, goes_to = yield from part(_links(tables, price, forward=False), 0.5, 1)
    total = np.add(before, after, out=before)
    late_s = np.add(before_s, after_s - time_s, out=before_s)
    miss_s = np.where(np.isfinite(total), np.abs(late_s), np.inf)
    best = int(np.where(miss_s <= max(tolerance_s, miss_s.min()), total, np.inf).argmin())
    node, speed = divmod(best, total.shape[1])
    path = np.full(len(total), speed)
    for k in range(node, 0, -1):
        path[k - 1] = came_from[k, path[k]]
    for k in range(node, len(path) - 1):
        path[k + 1] = goes_to[k, path[k]]
    taken_s = time_s + float(late_s[node, speed])
    return Path(path, taken_s, float(total[node, speed]) - price * taken_s, beside.cost_to_go)


def _links(tables: CostTables, price: float, forward: bool) -> Work[tuple[Floats, Floats, Ints]]:
    """Return each state's best priced cost, time and neighbour, from the start or to the end."""
    lattice = tables.lattice
    length_m = np.diff(lattice.distance_m)
    shape = (lattice.stages + 1, len(lattice.speed_ms))
    cost, time_s, link = np.full(shape, np.inf), np.zeros(shape), np.zeros(shape, np.intp)
    cost[(0, lattice.ends[0]) if forward else (-1, lattice.ends[1])] = 0
    order = slice(None, None, 1 if forward else -1)
    for done, stage in enumerate(range(lattice.stages)[order]):
        table = yield from tables.table(stage, done / lattice.stages)
        moves = slice(lattice.moves_at[stage])
        known, new = (stage, stage + 1)[order]
        source, target = (lattice.move_from[moves], lattice.move_to[moves])[order]
        move_s = length_m[stage] * lattice.move_pace_s_per_m[moves]
        total = cost[known, source] + table[moves] + price * move_s
        np.minimum.at(cost[new], target, total)
        best = np.flatnonzero((total == cost[new, target]) & (total < np.inf))
        link[new, target[best]] = source[best]
        time_s[new, target[best]] = time_s[known, source[best]] + move_s[best]
        yield done / lattice.stages
    return cost, time_s, link


def _sampled(lattice: Lattice, to_go: Floats) -> CostToGo:
    rows, columns = (
        np.linspace(0, size - 1, min(size, most)).round().astype(np.intp)
        for size, most in zip(to_go.shape, _MAP_SHAPE, strict=True)
    )
    cost = to_go[np.ix_(rows, columns)]
    cost[np.isinf(cost)] = np.nan
    return CostToGo(lattice.distance_m[rows], lattice.speed_ms[columns], cost)
