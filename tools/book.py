"""Builds site/ with Sphinx: the README, the notebooks as they are stored, the verdicts and the manual."""

import json
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SITE = ROOT / "site"
MANUAL = [
    "command-line",
    "lot-scheduling",
    "blocking-line",
    "job-shop",
    "job-shop-models",
    "job-shop-benchmarks",
    "flow-shop",
    "batch-maintenance",
    "spreadsheets",
    "bills",
    "papers",
    "studies",
    "setup",
]

CONFIGURATION = """
project = html_title = "wattshop"
html_show_copyright = html_copy_source = False
extensions = ["myst_nb", "sphinx-mathjax-offline"]
# A browser refuses to fetch the excerpts from files.
html_show_search_summary = False
html_theme = "furo"
html_static_path = ["static"]
html_css_files = ["book.css"]
html_extra_path = ["extra"]
exclude_patterns = ["extra"]
nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath", "html_image"]
myst_heading_anchors = 3
"""

STYLE = """
.cell_output .output { overflow-x: auto; }
.cell_output td, .cell_output th { padding: 0.1em 0.6em; font-size: 0.85em; vertical-align: top; }
.cell_output img { background: white; }
div.math { overflow-x: auto; }
.highlight pre { white-space: pre-wrap; }
"""


def contents(caption: str, pages: list[str]) -> str:
    return f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n" + "\n".join(pages) + "\n```\n"


def verdicts(wattshop: str, source: Path) -> str:
    """The counts, with links into the full report. check_manual.py reads the JSON that is kept beside it."""
    command = [wattshop, "reproduce", "--json", "--out", str(source / "extra/report")]
    done = subprocess.run(command, check=False, stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(done.returncode)
    (source / "extra/report/claims.json").write_text(done.stdout)
    page = "# Which claims hold\n"
    for paper in json.loads(done.stdout)["papers"]:
        link = f'<a href="report/{paper["id"]}.html">The reasons, tables and figures</a>'
        page += f"\n## {paper['title']}\n\n{link}\n\n| source | claim | verdict |\n|---|---|---|\n"
        page += "".join(f"| {c['source']} | {c['statement']} | {c['verdict']} |\n" for c in paper["claims"])
    return page


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        # myst-nb leaves its working files beside the output, so that is built here too.
        source, built = Path(name, "source"), Path(name, "site")
        shutil.copytree(ROOT / "docs", source / "docs")
        shutil.copytree(ROOT / "notebooks", source / "notebooks", ignore=shutil.ignore_patterns(".*"))
        shutil.copy(ROOT / "CONTRIBUTING.md", source)
        (source / "static").mkdir()
        (source / "static/book.css").write_text(STYLE)
        (source / "conf.py").write_text(CONFIGURATION)
        (source / "verdicts.md").write_text(verdicts(sys.argv[1], source))
        course = sorted(f"notebooks/{path.stem}" for path in (source / "notebooks").glob("*.ipynb"))
        parts = {"Course": course, "Papers": ["verdicts"], "Manual": [*(f"docs/{p}" for p in MANUAL), "CONTRIBUTING"]}
        index = (ROOT / "README.md").read_text() + "".join(contents(*part) for part in parts.items())
        (source / "index.md").write_text(index)
        sphinx = [sys.executable, "-m", "sphinx", "--quiet", "--fail-on-warning", "--doctree-dir", f"{name}/.trees"]
        if subprocess.run([*sphinx, str(source), str(built)], check=False).returncode != 0:
            sys.exit(1)
        shutil.rmtree(SITE, ignore_errors=True)
        shutil.copytree(built, SITE)
    print(f"site: {SITE / 'index.html'}")


if __name__ == "__main__":
    main()
