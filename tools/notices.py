"""The licences of all that is built into the command line, which must go with each copy of it."""

import json
import re
from pathlib import Path

from bundle import Json, cargo, rustc_says

LICENCE_FILE = re.compile(r"(licen[cs]e|copying|copyright|unlicense|(third_party_)?notice)(?!.*\.rs$)", re.IGNORECASE)
INTRODUCTION = """\
The wattshop binary holds Rust's standard library (MIT or Apache-2.0) and the packages below.
Their sources are at https://crates.io. The list is followed by their licence files.
"""


def linked_packages() -> list[Json]:
    host = rustc_says("--print=host-tuple")
    metadata = json.loads(cargo("metadata", "--format-version=1", f"--filter-platform={host}"))
    tree = cargo("tree", "--package=wattshop", "--edges=normal,no-proc-macro", "--prefix=none", "--format={p}")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}
    others = [package for package in metadata["packages"] if package["source"]]
    return [package for package in others if (package["name"], f"v{package['version']}") in linked]


def licence_files(folder: Path) -> list[Path]:
    """Also those of what a package bundles, as highs-sys does HiGHS."""
    return sorted(file for file in folder.rglob("*") if LICENCE_FILE.match(file.name) and file.is_file())


def notices() -> str:
    listing = []
    places_of_text: dict[str, list[str]] = {}
    for package in linked_packages():
        name = f"{package['name']} {package['version']}"
        credit = [package["license"], ", ".join(package["authors"]), package["repository"]]
        listing.append(f"{name}: {'; '.join(filter(None, credit))}\n")
        folder = Path(package["manifest_path"]).parent
        for file in licence_files(folder):
            text = file.read_text(encoding="utf-8", errors="replace").strip()
            places_of_text.setdefault(text, []).append(f"{name}: {file.relative_to(folder)}")
    texts = ["\n".join(["=" * 80, *places, "", text, ""]) for text, places in places_of_text.items()]
    return "\n".join([INTRODUCTION, "".join(listing), *texts])
