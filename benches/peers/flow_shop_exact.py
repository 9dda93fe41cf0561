"""Compares the flow shop's `exact` method with its search and with the MILP sweep on HiGHS.

    python benches/peers/flow_shop_exact.py --wattshop BINARY DATA/flow-shop

Runs the public instances of up to 6 jobs and generated ones of 7 and 8. Times are those of the whole
process. The hypervolume's reference lies 0.1% beyond the exact front's two ends.
"""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

Front = list[tuple[float, float]]


def solve(binary: Path, path: Path, method: str, seconds: float) -> tuple[Front, float]:
    command = [str(binary), "solve", str(path), "--json", "--method", method, "--time-limit", str(seconds)]
    started = time.perf_counter()
    output = subprocess.run(command, check=True, capture_output=True).stdout
    elapsed, result = time.perf_counter() - started, json.loads(output)
    if method != "search" and result["status"] != "optimal":
        sys.exit(f"{path.name}: {method} ended with {result['stop_reason']}")
    return [(point["makespan"], point["energy"]) for point in result["front"]], elapsed


def hypervolume(front: Front, exact: Front) -> float:
    right, top = 1.001 * exact[-1][0], 1.001 * exact[0][1]
    inside = [(x, y) for x, y in front if x < right and y < top]
    edges = [x for x, _ in inside[1:]] + [right]
    return sum((edge - x) * (top - y) for (x, y), edge in zip(inside, edges, strict=False))


def generated(binary: Path, folder: Path, jobs: int, max_setup: int) -> Path:
    path = folder / f"generated{jobs}j-setup{max_setup}.toml"
    command = [str(binary), "generate", "flow-shop", "--seed", "1", "--jobs", str(jobs), "--max-setup", str(max_setup)]
    path.write_bytes(subprocess.run(command, check=True, capture_output=True).stdout)
    return path


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("data", type=Path, help="the folder of the instances")
    parser.add_argument("--wattshop", type=Path, required=True, metavar="BINARY")
    parser.add_argument("--only", default="*", metavar="GLOB", help="the instances to run")
    parser.add_argument("--sweep", default="ps5j*", metavar="GLOB", help="those on which to run the MILP too")
    args = parser.parse_args()
    folder = args.data / "flow-shop" if (args.data / "flow-shop").is_dir() else args.data

    print("| instance | points | exact (s) | search in 1 s | sweep (s) | ratio | points in common |")
    print("|---|" + "--:|" * 6)
    with tempfile.TemporaryDirectory() as scratch:
        paths = sorted(folder.glob("ps[456]j*.txt"))
        paths += [generated(args.wattshop, Path(scratch), jobs, setup) for jobs in (7, 8) for setup in (25, 125)]
        for path in (path for path in paths if path.match(args.only)):
            exact, seconds = solve(args.wattshop, path, "exact", 600)
            share = hypervolume(solve(args.wattshop, path, "search", 1)[0], exact) / hypervolume(exact, exact)
            row = f"| {path.stem.split('_')[0]} | {len(exact)} | {seconds:.3f} | {share:.3%} |"
            if path.match(args.sweep):
                swept, slow = solve(args.wattshop, path, "milp", 600)
                common = sum(any(abs(x - a) + abs(y - b) < 1e-6 for a, b in swept) for x, y in exact)
                print(f"{row} {slow:.1f} | {slow / seconds:.0f} | {common} |", flush=True)
            else:
                print(f"{row} | | |", flush=True)


if __name__ == "__main__":
    main()
