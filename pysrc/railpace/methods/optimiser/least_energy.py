"""Least-energy runs: solve, estimate what the mesh loses, and refine until the mode is met."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from railpace.methods.optimiser.course import Course, mesh_loss_j
from railpace.methods.optimiser.interior_point import Solution, minimise
from railpace.methods.optimiser.programme import Programme
from railpace.model.arrays import Floats
from railpace.model.errors import ImpossibleError, RailpaceError
from railpace.model.progress import Work, part
from railpace.model.run import LegRun, Run
from railpace.model.scenario import Mode
from railpace.model.units import KWH
from railpace.physics.evaluate import evaluate

ON_TIME_S = 0.01
# The share of the energy drawn that a mode's mesh may lose.
TOLERANCE: dict[Mode, float] = {"fast": 6e-3, "balanced": 1.2e-3, "accurate": 1.5e-4}
REFINEMENTS = 2
MOST_PIECES = 12
MOST_STEPS = 100_000
BATCH_STEPS = 10_000
# A trace of extra drag, in m/s² at the mean speed, settles ties in favour of running slower, so
# that a time is used up even where it saves nothing. Each try is (that drag, the pull towards
# rest beside a stop); the later ones are for the rare run where more time costs more.
_TIE_BREAKS = ((2e-5, 0.0), (2e-5, 10.0), (1e-2, 10.0), (1.0, 10.0), (100.0, 10.0))


@dataclass(frozen=True, eq=False)
class Task:
    """Legs that share one running time, which is no less than their fastest run's."""

    courses: tuple[Course, ...]
    time_s: float

    @property
    def spare_s(self) -> float:
        return self.time_s - sum(course.fastest_s for course in self.courses)

    @property
    def steps(self) -> int:
        return sum(len(course.mesh.length_m) for course in self.courses)

    def on(self, courses: Sequence[Course]) -> "Task":
        """Return the task on other meshes, unless their errors eat into its spare time."""
        other = replace(self, courses=tuple(courses))
        return other if other.spare_s > 0.97 * self.spare_s else self


def least_energy(tasks: Sequence[Task], mode: Mode, *, or_sooner: bool = False) -> Work[list[Run]]:
    """Return each task's run: in its time or, with `or_sooner`, in whatever less is cheapest."""
    runs: dict[int, Run] = {}
    batches: list[dict[int, Task]] = []
    batch_steps = BATCH_STEPS
    for index, task in enumerate(tasks):
        if task.spare_s < ON_TIME_S:
            runs[index] = Run(tuple(evaluate(c.mesh, c.fastest_ms) for c in task.courses))
            continue
        if mode == "fast":
            task = task.on([course.thinned() for course in task.courses])
        if batch_steps + task.steps > BATCH_STEPS:
            batches.append({})
            batch_steps = 0
        batches[-1][index] = task
        batch_steps += task.steps
    for number, batch in enumerate(batches):
        work = _refine(batch, TOLERANCE[mode], or_sooner)
        runs |= yield from part(work, number / len(batches), (number + 1) / len(batches))
    return [runs[index] for index in range(len(tasks))]


def _refine(tasks: dict[int, Task], tolerance: float, or_sooner: bool) -> Work[dict[int, Run]]:
    runs: dict[int, Run] = {}
    rounds = 0
    while tasks:
        work = _solve(list(tasks.values()), or_sooner)
        solved = yield from part(work, 1 - 0.4**rounds, 1 - 0.4 ** (rounds + 1))
        again: dict[int, Task] = {}
        for (index, task), run in zip(tasks.items(), solved, strict=True):
            runs[index] = run
            better = _finer(task, run, tolerance) if rounds < REFINEMENTS else task
            if better is task:
                legs = zip(task.courses, run.legs, strict=True)
                courses = tuple(course.within_bands(leg.profile.speed_ms) for course, leg in legs)
                better = replace(task, courses=courses)
            if better.courses != task.courses:
                again[index] = better
        tasks, rounds = again, rounds + 1
    return runs


def _finer(task: Task, run: Run, tolerance: float) -> Task:
    """Return the task on meshes fine enough for the tolerance, or itself if its own are."""
    price_w = (run.price_kwh_per_s or 0.0) * KWH + task.courses[0].mesh.train.auxiliary_w
    legs = zip(task.courses, run.legs, strict=True)
    losses_j = [mesh_loss_j(course.mesh, leg, price_w) for course, leg in legs]
    energy = run.energy
    # A run that rolls downhill draws next to nothing, and no mesh could meet a share of that.
    least_kwh = 0.05 * (energy.resistance_kwh + abs(energy.height_kwh) + abs(energy.kinetic_kwh))
    allowed_j = tolerance * max(energy.drawn_kwh, least_kwh, 1e-12) * KWH
    if sum(loss_j.sum() for loss_j in losses_j) <= allowed_j:
        return task
    # A loss falls at least as 1/pieces, so pieces in proportion to its root are the fewest.
    roots = [np.sqrt(loss_j) for loss_j in losses_j]
    total = sum(float(root.sum()) for root in roots)
    per_root = min(total / (0.8 * allowed_j), max(MOST_STEPS - task.steps, 0) / total)
    pieces = [np.minimum(np.ceil(root * per_root), MOST_PIECES).astype(np.intp) for root in roots]
    return task.on([c.refined(p) for c, p in zip(task.courses, pieces, strict=True)])


def _solve(tasks: list[Task], or_sooner: bool) -> Work[list[Run]]:
    programme = Programme([task.courses for task in tasks], [task.time_s for task in tasks])
    train = programme.train
    mean_ms = programme.by_group(programme.length_m) / programme.times_s
    per_drag = programme.length_m / mean_ms[programme.group] ** 2
    beside_stop = programme.beside_stops()
    base_price = train.auxiliary_w / train.inertia_kg if or_sooner else 0.0

    drag = np.zeros_like(per_drag)
    early = np.ones(len(tasks), dtype=bool)
    slowest_s = 0.0
    for drag_ms2, stop_pull in _TIE_BREAKS:
        drag = np.where(early[programme.group], drag_ms2 * per_drag + stop_pull * beside_stop, drag)
        solution = yield from _converged(programme, drag, base_price)
        early = programme.times_s - solution.times_s > ON_TIME_S
        if or_sooner or not early.any():
            return _runs(tasks, programme, solution, drag)
        slowest_s = float(solution.times_s[early.argmax()])
    raise ImpossibleError(
        f"The run cannot be drawn out to {tasks[int(early.argmax())].time_s:.2f} s: between its "
        f"start and end speeds the slowest run takes about {slowest_s:.1f} s."
    )


def _converged(programme: Programme, drag: Floats, base_price: float) -> Work[Solution]:
    for cautious in (False, True):
        solution = yield from minimise(programme, drag, base_price, cautious)
        if solution is not None:
            return solution
    raise RailpaceError("The optimiser did not converge. Try a slightly different running time.")


def _runs(tasks: list[Task], programme: Programme, solution: Solution, drag: Floats) -> list[Run]:
    train = programme.train
    # The tie-break's cost goes as 1/time², and its part of the price is not real.
    unreal = 2 * programme.by_group(drag * programme.free * solution.squared) / solution.times_s
    prices_w = np.maximum(solution.price - unreal, 0) * train.inertia_kg - train.auxiliary_w
    speeds_ms = iter(programme.by_leg_ms(solution.squared))
    runs: list[Run] = []
    for task, price_w in zip(tasks, prices_w, strict=True):
        own_ms = islice(speeds_ms, len(task.courses))
        legs: list[LegRun] = [
            evaluate(course.mesh, speed_ms)
            for course, speed_ms in zip(task.courses, own_ms, strict=True)
        ]
        runs.append(Run(tuple(legs), float(price_w) / KWH))
    return runs
