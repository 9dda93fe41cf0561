"""Registers the `wattshop` Jupyter kernel: evcxr, linked to the library that cargo has built.

Left to itself, evcxr resolves and builds every dependency afresh, ignoring Cargo.lock. So its
only dependency here is a stand-in crate with two faces. To rustc it re-exports the finished
library. To rust-analyzer, which runs no build script, it is the library's source, so that the
types of variables are still inferred.
"""

import argparse
import hashlib
import json
import os
import shutil
import subprocess
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
KEEP_SECONDS = 2 * 24 * 3600

MANIFEST = """[package]
name = "wattshop"
version = "0.0.0"
edition = "2024"

# Linked once per kernel instead of once per cell.
[lib]
crate-type = ["dylib"]

[workspace]
"""

BUILD_SCRIPT = """fn main() {
    println!("cargo::rustc-check-cfg=cfg(prebuilt)");
    println!("cargo::rustc-cfg=prebuilt");
    println!("cargo::rustc-link-search={}/built", env!("CARGO_MANIFEST_DIR"));
}
"""

LIBRARY = """#[cfg(prebuilt)]
extern crate wattshop as built;
#[cfg(prebuilt)]
pub use built::*;
#[cfg(not(prebuilt))]
include!("source.rs");
"""


SETTINGS = """[evcxr]
# Cells only call the optimized library.
opt_level = "0"
# The cell with a kernel's first `?` shows its value as debug text, so that `?` is this one.
prelude = "Ok::<(), std::fmt::Error>(())?;"

[dependencies]
"""


def build_library() -> list[Path]:
    """Builds with Cargo.lock, and returns the compiled crates with wattshop last."""
    command = ["cargo", "build", "--release", "--locked", "--lib", "--message-format=json-render-diagnostics"]
    build = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False)
    if build.returncode != 0:
        raise SystemExit(build.returncode)
    messages = [json.loads(line) for line in build.stdout.splitlines()]
    files = [Path(name) for message in messages for name in message.get("filenames", [])]
    crates = [file for file in files if file.suffix in (".rlib", ".so", ".dylib")]
    return sorted(crates, key=lambda file: file.name == "libwattshop.rlib")


def write_stand_in(crates: list[Path], parent: Path) -> Path:
    """Each build gets a folder of its own, so that a rebuild never disturbs a running kernel."""
    folder = parent / hashlib.sha256(crates[-1].read_bytes()).hexdigest()[:16]
    for old in parent.glob("*"):
        if old != folder and time.time() - old.stat().st_mtime > KEEP_SECONDS:
            shutil.rmtree(old)
    if not (folder / "Cargo.toml").exists():
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(ROOT / "src", folder / "src", ignore=shutil.ignore_patterns("main.rs", "cli"))
        lines = (ROOT / "src/lib.rs").read_text().splitlines(keepends=True)
        (folder / "src/source.rs").write_text("".join(x for x in lines if not x.startswith(("//!", "#!["))))
        (folder / "src/lib.rs").write_text(LIBRARY)
        (folder / "build.rs").write_text(BUILD_SCRIPT)
        (folder / "built").mkdir()
        for crate in crates:
            os.link(crate, folder / "built" / crate.name)
        (folder / "Cargo.toml").write_text(MANIFEST)
    folder.touch()
    return folder


def register(evcxr: Path, stand_in: Path, home: Path) -> None:
    config = home / "evcxr"
    config.mkdir(parents=True, exist_ok=True)
    (config / "evcxr.toml").write_text(f"{SETTINGS}wattshop = {{ path = {json.dumps(str(stand_in))} }}\n")
    environment = {"EVCXR_CONFIG_DIR": str(config), "RUST_BACKTRACE": "0"}
    spec = {
        # Each kernel needs a folder of its own, whatever the user's environment says.
        "argv": ["env", "-u", "EVCXR_TMPDIR", str(evcxr), "--control_file", "{connection_file}"],
        "display_name": "Rust (wattshop)",
        "language": "rust",
        "interrupt_mode": "message",
        "env": environment,
    }
    kernel = home / "data/kernels/wattshop"
    kernel.mkdir(parents=True, exist_ok=True)
    (kernel / "kernel.json").write_text(json.dumps(spec, indent=1))


def decline_news(home: Path) -> None:
    """JupyterLab would ask in a pop-up that covers the figures."""
    folder = home / "config/lab/user-settings/@jupyterlab/apputils-extension"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "notification.jupyterlab-settings").write_text('{"fetchNews": "false"}\n')


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("evcxr", type=Path, help="the evcxr_jupyter program")
    parser.add_argument("home", type=Path, help="the private folder for Jupyter's files")
    arguments = parser.parse_args()
    decline_news(arguments.home)
    register(arguments.evcxr, write_stand_in(build_library(), arguments.home / "libraries"), arguments.home)


if __name__ == "__main__":
    main()
