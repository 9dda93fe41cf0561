"""Executes notebooks in the wattshop kernel, and stores or checks their outputs.

The Rust blocks in the text, such as folded solutions, run too, in order, after the last cell.
"""

import argparse
import difflib
import os
import re
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from subprocess import DEVNULL
from typing import Any

import nbformat
from jupyter_client.manager import start_new_kernel

NOTEBOOKS = Path(__file__).resolve().parent.parent / "notebooks"
CELL_SECONDS = 600
METADATA = {
    "kernelspec": {"display_name": "Rust (wattshop)", "language": "rust", "name": "wattshop"},
    "language_info": {
        "codemirror_mode": "rust",
        "file_extension": ".rs",
        "mimetype": "text/rust",
        "name": "rust",
        "pygments_lexer": "rust",
    },
}

Output = dict[str, Any]


class NotebookError(Exception):
    """A cell failed, or its output is not the stored one."""


class Kernel:
    def __init__(self, client: Any) -> None:
        self.client = client
        self.cells_run = 0

    def run(self, code: str, place: str) -> list[Output]:
        """The outputs of a cell that ran to its end.

        evcxr answers "ok" after a panic or a `?` error, and the message may arrive late. But it
        then drops the variables that the cell defined, so each cell defines one more as a witness.
        """
        self.cells_run += 1
        witness = f"witness_{self.cells_run}_"
        lines = code.splitlines()
        commands = next((i for i, line in enumerate(lines) if not line.startswith(":")), len(lines))
        outputs = self.send("\n".join([*lines[:commands], f"let {witness}: u8 = 0;", *lines[commands:]]))
        errors = [line for output in outputs for line in output.get("traceback", [])]
        if errors:
            raise NotebookError(f"{place} does not compile:\n" + "\n".join(errors))
        if any(re.match(r"\w+( \{ \w+: |\(\[)", output.get("data", {}).get("text/plain", "")) for output in outputs):
            raise NotebookError(f"{place} shows a value as debug text; give that value a cell of its own")
        variables = self.send(":vars")
        if witness not in str(variables):
            time.sleep(0.5)
            said = "".join(output.get("text", "") for output in outputs + variables + self.send(":vars"))
            raise NotebookError(f"{place} panicked or returned an error:\n{said}")
        return merge_streams(outputs + [output for output in variables if output["output_type"] == "stream"])

    def send(self, code: str) -> list[Output]:
        outputs: list[Output] = []

        def keep(message: dict[str, Any]) -> None:
            if message["msg_type"] in ("stream", "execute_result", "display_data", "error"):
                outputs.append(nbformat.v4.output_from_msg(message))

        self.client.execute_interactive(code, output_hook=keep, timeout=CELL_SECONDS, allow_stdin=False)
        return outputs


@contextmanager
def start_kernel(folder: Path) -> Iterator[Kernel]:
    manager, client = start_new_kernel(kernel_name="wattshop", cwd=folder, startup_timeout=300, stdout=DEVNULL)
    try:
        yield Kernel(client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


def merge_streams(outputs: list[Output]) -> list[Output]:
    """Printed lines arrive one by one, in no fixed order with the result. They go first, joined."""
    texts = {name: "".join(o["text"] for o in outputs if o.get("name") == name) for name in ("stdout", "stderr")}
    streams = [nbformat.v4.new_output("stream", name=name, text=text) for name, text in texts.items() if text]
    return streams + [output for output in outputs if output["output_type"] != "stream"]


def shown(outputs: list[Output]) -> list[str]:
    texts = [text for output in outputs for text in output.get("data", {"": output.get("text", "")}).values()]
    return "\n".join(map(str, texts)).splitlines()


def solutions(markdown: str) -> list[str]:
    """An exercise's starter code counts too."""
    return re.findall(r"```rust\n(.*?)```", markdown, re.DOTALL)


def execute(path: Path, check: bool) -> str:
    notebook = nbformat.read(path, as_version=4)
    numbered = list(enumerate(notebook.cells, start=1))
    started, first_result = time.monotonic(), 0.0
    with start_kernel(path.parent) as kernel:
        for number, cell in numbered:
            if cell.cell_type != "code":
                continue
            outputs = kernel.run(cell.source, f"cell {number}")
            if outputs and not first_result:
                first_result = time.monotonic() - started
            if check and shown(outputs) != shown(cell.outputs):
                lines = difflib.unified_diff(shown(cell.outputs), shown(outputs), "stored", "now", n=1, lineterm="")
                difference = "\n".join(line[:300] for line in list(lines)[:30])
                raise NotebookError(f"cell {number} has a changed output:\n{difference}")
            cell.outputs, cell.execution_count, cell.metadata = outputs, kernel.cells_run, {}
            for output in outputs:
                if "execution_count" in output:
                    output["execution_count"] = kernel.cells_run
        answers = [(n, code) for n, cell in numbered if cell.cell_type == "markdown" for code in solutions(cell.source)]
        for number, code in answers:
            kernel.run(code, f"the solution in cell {number}")
    if not check:
        notebook.metadata = nbformat.from_dict(METADATA)
        draft = path.with_name(f".{path.name}.draft")
        nbformat.write(notebook, draft)
        os.replace(draft, path)
    seconds = time.monotonic() - started
    return f"{len(answers)} solutions; first result after {first_result:.0f} s, all in {seconds:.0f} s"


def report(path: Path, check: bool) -> bool:
    try:
        print(f"ok      {path.name}: {execute(path, check)}", flush=True)
    except (NotebookError, OSError, nbformat.reader.NotJSONError) as error:
        print(f"FAILED  {path.name}: {error}", flush=True)
        return False
    return True


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run notebooks", description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="all of notebooks/ by default")
    parser.add_argument("--check", action="store_true", help="store nothing, and fail on a changed output")
    parser.add_argument("--warm", action="store_true", help="only start a kernel and run one cell in it")
    parser.add_argument("--jobs", type=int, default=2, help="kernels at once (default: 2)")
    arguments = parser.parse_args()
    if arguments.warm:
        print("run: warming the kernel", file=sys.stderr)
        with start_kernel(NOTEBOOKS) as kernel:
            kernel.run("let budget = wattshop::Budget::default();", "the first cell")
        return
    paths = [Path(os.environ.get("CALLER", ""), file) for file in arguments.files] or sorted(NOTEBOOKS.glob("*.ipynb"))
    with ThreadPoolExecutor(arguments.jobs) as pool:
        passed = sum(pool.map(lambda path: report(path, arguments.check), paths))
    print(f"notebooks: {passed} passed, {len(paths) - passed} failed")
    sys.exit(passed < len(paths))


if __name__ == "__main__":
    main()
