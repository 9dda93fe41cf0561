"""`./run notebooks --check` must catch each way in which a notebook can go wrong. Needs the kernel."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

TOOL = Path(__file__).resolve().parent.parent / "notebooks.py"


def showing(code, text):
    return new_code_cell(code, outputs=[new_output("execute_result", {"text/plain": text})])


CASES = {
    "good": (showing("6 * 7", "42"), "ok      good.ipynb"),
    "compile": (new_code_cell('let x: u8 = "";'), "compile.ipynb: cell 1 does not compile"),
    "panic": (new_code_cell("assert_eq!(1, 2);"), "panic.ipynb: cell 1 panicked or returned an error"),
    "question": (new_code_cell('"x".parse::<u8>()?;'), "question.ipynb: cell 1 panicked or returned an error"),
    "changed": (showing("6 * 7", "41"), "changed.ipynb: cell 1 has a changed output"),
    "solution": (
        new_markdown_cell("<details>\n\n```rust\nassert!(false);\n```\n\n</details>"),
        "solution.ipynb: the solution in cell 1 panicked",
    ),
}


class Check(unittest.TestCase):
    def test_each_fault_fails_and_a_good_notebook_passes(self):
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, f"{name}.ipynb") for name in CASES]
            for path, (cell, _) in zip(paths, CASES.values(), strict=True):
                nbformat.write(new_notebook(cells=[cell]), path)
            before = [path.read_text() for path in paths]
            done = subprocess.run([sys.executable, TOOL, "--check", *paths], capture_output=True, text=True)
            self.assertEqual(before, [path.read_text() for path in paths])
        self.assertEqual(done.returncode, 1)
        for _, expected in CASES.values():
            self.assertIn(expected, done.stdout)
        self.assertIn("1 passed, 5 failed", done.stdout)
