"""Gathers all that a kernel reads into one folder, which later builds leave alone.

crates/      the compiled crates, and one shared library that holds them all
externs.txt  the name of each crate that a cell can use, and its file
sources/     what rust-analyzer reads of them
front/       kernel/front, which stands between Jupyter and evcxr
"""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

from outline import copy_outline

ROOT = Path(__file__).resolve().parent.parent
CELLS = "wattshop-cells"
SHARED_LIBRARY = "libwattshop_kernel." + ("dylib" if sys.platform == "darwin" else "so")

# The crates whose types turn up in cells. Each one more delays a kernel's first result.
ANALYSED = {
    *(
        "wattshop",
        "wattshop-polars",
        "polars",
        "polars-core",
        "polars-error",
        "polars-lazy",
        "polars-ops",
        "polars-plan",
    ),
    *("polars-io", "plotters", "plotters-backend", "plotters-svg", "rand", "rand_core", "rand_pcg", "serde_json"),
}
# Hundreds of colours, each made by a macro.
SLOW_FEATURES = {"colormaps", "full_palette"}
STANDARD_CRATES = ("core", "alloc", "std")

Json = dict[str, Any]


def cargo(*arguments: str) -> str:
    return subprocess.run(
        ["cargo", *arguments, "--locked", "--quiet"], cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True
    ).stdout


def compiled_crates() -> dict[str, list[Path]]:
    """The files of each package, by its id."""
    crates: dict[str, list[Path]] = {}
    for line in cargo("build", "--release", "--lib", "--message-format=json-render-diagnostics").splitlines():
        message = json.loads(line)
        files = [Path(name) for name in message.get("filenames", [])]
        if libraries := [file for file in files if file.suffix in (".rlib", ".so", ".dylib")]:
            crates.setdefault(message["package_id"], []).extend(libraries)
    return crates


def link_or_copy(source: str | Path, target: str | Path) -> None:
    try:
        os.link(source, target)
    except OSError:
        shutil.copy2(source, target)


def rustc_says(*arguments: str) -> str:
    return subprocess.run(["rustc", *arguments], cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()


class Build:
    def __init__(self) -> None:
        self.files = compiled_crates()
        metadata = json.loads(
            cargo("metadata", "--format-version=1", f"--filter-platform={rustc_says('--print=host-tuple')}")
        )
        self.packages: dict[str, Json] = {package["id"]: package for package in metadata["packages"]}
        self.nodes: dict[str, Json] = {node["id"]: node for node in metadata["resolve"]["nodes"]}
        self.cells = next(key for key, package in self.packages.items() if package["name"] == CELLS)

    def write(self, folder: Path) -> None:
        self.write_crates(folder / "crates")
        externs = {dep["name"]: self.file_for_cells(dep["pkg"]).name for dep in self.nodes[self.cells]["deps"]}
        externs["wattshop_kernel"] = SHARED_LIBRARY
        (folder / "externs.txt").write_text("".join(f"{name} {file}\n" for name, file in externs.items()))
        self.write_sources(folder / "sources")
        shutil.copytree(ROOT / "kernel/front", folder / "front", ignore=shutil.ignore_patterns("__pycache__"))

    def file_for_cells(self, package: str) -> Path:
        if len(self.files[package]) > 1:
            sys.exit(f"{package} is built twice, and the kernel cannot tell which build is for cells")
        return self.files[package][0]

    def write_crates(self, folder: Path) -> None:
        folder.mkdir()
        for files in self.files.values():
            for file in files:
                link_or_copy(file, folder / file.name)
        # A cell then links in a moment, and all cells share one copy of each crate's state.
        command = ["rustc", "-", "--edition=2024", "--crate-type=dylib", "--crate-name=wattshop_kernel"]
        command += ["-Cprefer-dynamic", "-Cstrip=symbols", f"--out-dir={folder}", f"-Ldependency={folder}"]
        command += [f"--extern=cells={folder / self.file_for_cells(self.cells).name}"]
        subprocess.run(command, cwd=ROOT, input="pub use cells::*;", text=True, check=True)

    def write_sources(self, folder: Path) -> None:
        """With the part of `cargo metadata` that describes them."""
        analysed = [key for key in self.files if self.packages[key]["name"] in ANALYSED]

        def own_id(key: str) -> str:
            """So that it differs from the same crate's after a `:dep`."""
            return f"kernel+{key}"

        def dependencies(key: str) -> list[Json]:
            return [{**dep, "pkg": own_id(dep["pkg"])} for dep in self.nodes[key]["deps"] if dep["pkg"] in analysed]

        def features(key: str) -> Json:
            return {"features": sorted(set(self.nodes[key]["features"]) - SLOW_FEATURES), "dependencies": []}

        for crate in STANDARD_CRATES:
            copy_outline(Path(os.environ["RUST_SRC_PATH"], crate, "src"), folder / "library" / crate / "src")
        described = {
            "deps": dependencies(self.cells),
            "packages": [{**copy_source(self.packages[key], folder), "id": own_id(key)} for key in analysed],
            "nodes": [{"id": own_id(key), "deps": dependencies(key), **features(key)} for key in analysed],
        }
        (folder / "metadata.json").write_text(json.dumps(described))


def copy_source(package: Json, parent: Path) -> Json:
    """The package as it is in its new place."""
    library = next(target for target in package["targets"] if "lib" in target["kind"])
    folder = parent / f"{package['name']}-{package['version']}"
    root_file = Path(library["src_path"])
    copy_outline(root_file.parent, folder / "src")
    target = {**library, "src_path": str(folder / "src" / root_file.name)}
    return {**package, "manifest_path": str(folder / "Cargo.toml"), "targets": [target]}
