"""Runs the criterion benchmarks. With --against, fails if they are clearly slower than in a revision.

Both revisions are built first, and then take turns at each benchmark, so that a drifting machine slows both.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CLEARLY = 1.2


def build(checkout: Path, target: Path) -> dict[str, Path]:
    """The benchmark programs, by name."""
    command = ["cargo", "bench", "--locked", "--no-run", "--message-format=json-render-diagnostics"]
    command += ["--target-dir", str(target)]
    lines = subprocess.run(command, cwd=checkout, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    built = [message for message in map(json.loads, lines) if message.get("executable")]
    benches = [message for message in built if message["target"]["kind"] == ["bench"]]
    return {bench["target"]["name"]: Path(bench["executable"]) for bench in benches}


def build_revision(archive: bytes, target: Path) -> dict[str, Path]:
    """It has a target folder of its own, since it may build its dependencies with other settings."""
    # Cargo cannot tell one revision from another there.
    for fingerprint in target.glob("release/.fingerprint/wattshop-*"):
        shutil.rmtree(fingerprint)
    with tempfile.TemporaryDirectory() as checkout:
        subprocess.run(["tar", "-x"], cwd=checkout, input=archive, check=True)
        return build(Path(checkout), target)


def benchmarks(program: Path, pattern: str) -> set[str]:
    listing = subprocess.run([program, "--bench", "--list", pattern], check=True, capture_output=True, text=True)
    return {line.removesuffix(": benchmark") for line in listing.stdout.splitlines() if line.endswith(": benchmark")}


def measure(program: Path, name: str) -> float:
    """The benchmark's median, in nanoseconds."""
    with tempfile.TemporaryDirectory() as home:
        environment = {**os.environ, "CRITERION_HOME": home}
        subprocess.run([program, "--bench", "--exact", name], env=environment, check=True, capture_output=True)
        estimates = json.loads(next(Path(home).glob("**/new/estimates.json")).read_text())
        return float(estimates["median"]["point_estimate"])


def is_slower(before: list[float], after: list[float]) -> bool:
    """Even the fastest new round is well behind the slowest old one."""
    return min(after) > CLEARLY * max(before)


def compare_one(name: str, old: Path, new: Path, rounds: int) -> bool:
    """Prints each revision's fastest round, and says whether the new one is slower."""
    before, after = [], []
    for _ in range(rounds):
        before.append(measure(old, name))
        after.append(measure(new, name))
    then, now = min(before) / 1e6, min(after) / 1e6
    verdict = "  SLOWER" if is_slower(before, after) else ""
    print(f"{name:50} {then:10.3f} ms {now:10.3f} ms {now / then - 1:+7.1%}{verdict}", flush=True)
    return is_slower(before, after)


def compare(revision: str, pattern: str, rounds: int) -> bool:
    archive = subprocess.run(["git", "archive", "--end-of-options", revision], cwd=ROOT, stdout=subprocess.PIPE)
    if archive.returncode != 0:
        sys.exit(2)
    target = Path(os.environ["CARGO_TARGET_DIR"])
    old = build_revision(archive.stdout, target / "against")
    new = build(ROOT, target)
    slower = []
    for bench in sorted(old.keys() & new.keys()):
        for name in sorted(benchmarks(old[bench], pattern) & benchmarks(new[bench], pattern)):
            slower.append(compare_one(name, old[bench], new[bench], rounds))
    if not slower:
        print(f"no benchmark that matches `{pattern}` is in both revisions", file=sys.stderr)
        sys.exit(2)
    return not any(slower)


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument("pattern", nargs="?", default=".", help="only the benchmarks whose names match")
    parser.add_argument("--against", metavar="REV", help="a git revision to compare the working tree with")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    if arguments.against:
        sys.exit(not compare(arguments.against, arguments.pattern, arguments.rounds))
    sys.exit(subprocess.run(["cargo", "bench", "--locked", "--", arguments.pattern], cwd=ROOT).returncode)


if __name__ == "__main__":
    main()
