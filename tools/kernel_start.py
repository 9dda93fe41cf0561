"""Times a new kernel from its start to its first result."""

import statistics
import sys
import time
from pathlib import Path

from session import start_session

STARTS = 5
# It keeps a variable, so evcxr has to infer a type of the library.
FIRST_CELL = "use wattshop::prelude::*;\nlet shop = JobShop::example();\nshop.jobs.len()"


def seconds_to_first_result() -> float:
    started = time.monotonic()
    with start_session(Path.cwd()) as session:
        outputs = session.run(FIRST_CELL, "the first cell")
        if [output["output_type"] for output in outputs] != ["execute_result"]:
            sys.exit(f"the first cell gave no result, but {outputs}")
        return time.monotonic() - started


def main() -> None:
    times = [seconds_to_first_result() for _ in range(STARTS)]
    spread = f"{min(times):.1f} to {max(times):.1f} s in {STARTS} starts"
    print(f"from a kernel's start to its first result: {statistics.median(times):.1f} s ({spread})")


if __name__ == "__main__":
    main()
