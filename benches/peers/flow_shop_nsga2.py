"""Compares `wattshop solve --method search` with pymoo's NSGA-II on the public flow shops.

    python benches/peers/flow_shop_nsga2.py --wattshop BINARY DATA/flow-shop

Both fronts are costed by this script's own evaluation and measured by pymoo's hypervolume, against
a point 10% of their joint range beyond their joint worst values. Exits with 1 unless the search
wins on hypervolume, best makespan and best energy on every instance.
"""

import argparse
import json
import re
import subprocess
import sys
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.crossover import Crossover
from pymoo.core.mutation import Mutation
from pymoo.core.problem import Problem
from pymoo.indicators.hv import HV
from pymoo.optimize import minimize
from pymoo.termination.max_time import TimeBasedTermination

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
POPULATION = 100


@dataclass
class Shop:
    """A plan is a row of 3n genes: the order, then each job's speed on each machine."""

    times: Floats
    setups: Floats
    factors: Floats
    power_factors: Floats
    powers: Floats
    idle_factors: Floats

    @staticmethod
    def read(path: Path) -> "Shop":
        parts = re.split(r"(\w+):", path.read_text())
        values = {key: np.array(text.split(), dtype=float) for key, text in zip(parts[1::2], parts[2::2], strict=True)}
        jobs = int(values["N"][0])
        return Shop(
            times=np.stack([values["p1j"], values["p2j"]]),
            setups=np.stack([values["S1jk"], values["S2jk"]]).reshape(2, jobs, jobs),
            factors=values["vl"],
            power_factors=values["Conv_l"],
            powers=values.get("pi_i", np.full(2, 60.0)),
            idle_factors=values["IdleConv_i"],
        )

    @property
    def jobs(self) -> int:
        return int(self.times.shape[1])

    def evaluate(self, plans: Ints) -> Floats:
        """Makespan and energy of all plans at once, with no loop over jobs."""
        order = plans[:, : self.jobs]
        speeds = plans[:, self.jobs :].reshape(-1, 2, self.jobs)
        durations = self.times / self.factors[speeds]
        before = np.concatenate([order[:, :1], order[:, :-1]], axis=1)
        first, second = (np.take_along_axis(durations[:, m], order, 1) for m in (0, 1))
        arrivals = np.cumsum(first + self.setups[0][before, order], axis=1)
        unhindered = np.cumsum(second + self.setups[1][before, order], axis=1)
        waiting = np.maximum((arrivals + second - unhindered).max(axis=1), 0)
        makespan = unhindered[:, -1] + waiting
        working = (durations * self.power_factors[speeds]).sum(axis=2)
        idle = (makespan[:, None] - durations.sum(axis=2)) * self.idle_factors
        return np.stack([makespan, (working + idle) @ self.powers / 60], axis=1)


class FlowShopProblem(Problem):
    def __init__(self, shop: Shop) -> None:
        super().__init__(n_var=3 * shop.jobs, n_obj=2, vtype=int)
        self.shop = shop

    def _evaluate(self, x: Ints, out: dict[str, Floats], *_: Any, **__: Any) -> None:
        out["F"] = self.shop.evaluate(x.astype(np.int64))


class OrderCrossover(Crossover):
    """Keeps one parent's jobs outside two cuts and takes the rest in the other's order.

    Speeds cross uniformly.
    """

    def __init__(self, rng: np.random.Generator) -> None:
        super().__init__(n_parents=2, n_offsprings=2, prob=0.9)
        self.rng = rng

    def _do(self, problem: FlowShopProblem, x: Ints, *_: Any, **__: Any) -> Ints:
        jobs = problem.shop.jobs
        own, other = x.reshape(-1, 3 * jobs), x[::-1].reshape(-1, 3 * jobs)
        cuts = np.sort(self.rng.integers(0, jobs + 1, (len(own), 2)), axis=1)
        inside = (cuts[:, :1] <= np.arange(jobs)) & (np.arange(jobs) < cuts[:, 1:])
        moved = np.zeros_like(inside)
        np.put_along_axis(moved, own[:, :jobs], inside, 1)
        children = np.where(self.rng.random(own.shape) < 0.5, own, other)
        children[:, :jobs] = own[:, :jobs]
        taken = np.take_along_axis(moved, other[:, :jobs], 1)
        children[:, :jobs][inside] = other[:, :jobs][taken]
        return children.reshape(x.shape)


class InsertionMutation(Mutation):
    """Moves a run of one to three jobs in half the plans, and redraws about two speeds in each."""

    def __init__(self, rng: np.random.Generator) -> None:
        super().__init__()
        self.rng = rng

    def _do(self, problem: FlowShopProblem, x: Ints, *_: Any, **__: Any) -> Ints:
        jobs, rng, column = problem.shop.jobs, self.rng, (len(x), 1)
        places, start = np.arange(jobs), rng.integers(0, jobs, column)
        length = rng.integers(1, 4, column) * (rng.random(column) < 0.5)
        moved = (start <= places) & (places < start + length)
        keys = np.where(moved, rng.integers(0, jobs + 1, column) - 0.5, places)
        order = np.take_along_axis(x[:, :jobs], keys.argsort(axis=1, kind="stable"), 1)
        drawn = rng.integers(0, len(problem.shop.factors), (len(x), 2 * jobs))
        speeds = np.where(rng.random(drawn.shape) < 1 / jobs, drawn, x[:, jobs:])
        return np.concatenate([order, speeds], axis=1)


def nsga2(path: Path, seconds: float, seed: int) -> tuple[Floats, int]:
    """The last generation's front, and the number of plans evaluated."""
    shop, rng = Shop.read(path), np.random.default_rng(seed)
    orders = rng.random((POPULATION, shop.jobs)).argsort(axis=1)
    # Blends of neighbouring speeds, from all fast to all slow, span the front from the start.
    blend = np.linspace(0, len(shop.factors) - 1, POPULATION)[:, None]
    speeds = (blend + rng.random((POPULATION, 2 * shop.jobs))).astype(np.int64)
    algorithm = NSGA2(
        pop_size=POPULATION,
        sampling=np.concatenate([orders, speeds], axis=1),
        crossover=OrderCrossover(rng),
        mutation=InsertionMutation(rng),
        eliminate_duplicates=False,
    )
    limit = TimeBasedTermination(seconds)
    result = minimize(FlowShopProblem(shop), algorithm, limit, seed=seed)
    return result.F, result.algorithm.evaluator.n_eval


def search(binary: Path, path: Path, seconds: float, seed: int) -> Floats:
    command = [str(binary), "solve", str(path), "--method", "search", "--json"]
    command += ["--time-limit", str(seconds), "--seed", str(seed)]
    output = subprocess.run(command, check=True, capture_output=True).stdout
    front, plans = json.loads(output)["front"], []
    for point in front:
        order = np.array([int(name[1:]) - 1 for name in point["sequence"]])
        if sorted(order) != list(range(len(order))):
            sys.exit(f"{path.name}: a sequence is not a permutation")
        names = ["fast", "normal", "slow"]
        speeds = np.array([[names.index(s) for s in pair] for pair in point["speeds"]])
        plans.append(np.concatenate([order, *speeds[order.argsort()].T]))
    values = Shop.read(path).evaluate(np.array(plans))
    if not np.allclose(values, [[p["makespan"], p["energy"]] for p in front]):
        sys.exit(f"{path.name}: the two evaluations disagree")
    return values


def compare(name: str, ours: Floats, theirs: Floats, evaluations: int) -> bool:
    both = np.concatenate([ours, theirs])
    low, span = both.min(axis=0), np.ptp(both, axis=0)
    volume = HV(ref_point=np.full(2, 1.1))
    volumes = [float(volume((front - low) / span)) for front in (ours, theirs)]
    best = [front.min(axis=0) for front in (ours, theirs)]
    print(
        f"| {name} | {volumes[0]:.3f} | {volumes[1]:.3f} | {best[0][0]:.1f} | {best[1][0]:.1f} "
        f"| {best[0][1]:.1f} | {best[1][1]:.1f} | {evaluations:,} |",
        flush=True,
    )
    return volumes[0] > volumes[1] and bool((best[0] < best[1]).all())


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder of the instances")
    parser.add_argument("--wattshop", type=Path, required=True, metavar="BINARY")
    parser.add_argument("--only", default="ps*", metavar="GLOB")
    parser.add_argument("--seconds", type=float, default=5, help="for the search")
    parser.add_argument("--peer-seconds", type=float, default=60, help="for NSGA-II")
    parser.add_argument("--workers", type=int, default=2, help="NSGA-II runs at a time")
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    folder = args.data / "flow-shop" if (args.data / "flow-shop").is_dir() else args.data
    sizes = {path: Shop.read(path).jobs for path in folder.glob(f"{args.only}.txt")}
    paths = sorted((p for p in sizes if sizes[p] >= 20), key=lambda p: (sizes[p], p))
    if not paths:
        parser.error(f"{folder} has no such instance with 20 or more jobs")

    ours = [search(args.wattshop, path, args.seconds, args.seed) for path in paths]
    print("| instance | hypervolume | NSGA-II | makespan | NSGA-II | energy | NSGA-II | its plans |")
    print("|---|" + "--:|" * 7)
    peer = partial(nsga2, seconds=args.peer_seconds, seed=args.seed)
    with ProcessPoolExecutor(args.workers) as pool:
        rows = zip(paths, ours, pool.map(peer, paths), strict=True)
        wins = [compare(path.stem.split("_")[0], own, *other) for path, own, other in rows]
    print(f"\nThe search wins all three measures on {sum(wins)} of {len(wins)} instances.")
    return 0 if all(wins) else 1


if __name__ == "__main__":
    sys.exit(main())
