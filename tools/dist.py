"""Builds a wheel and an archive of the stripped command line into dist/, with their SHA-256 sums."""

import hashlib
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from bundle import ROOT, rustc_says
from notices import notices

DIST = ROOT / "dist"
PAPERWORK = ["README.md", "LICENSE-APACHE", "LICENSE-MIT"]
NOTICES = "THIRD-PARTY-NOTICES.txt"


def build_wheel(folder: Path) -> Path:
    maturin = Path(sys.executable).with_name("maturin")
    if subprocess.run([maturin, "build", "--release", "--out", folder], cwd=ROOT, check=False).returncode != 0:
        sys.exit(1)
    return next(folder.glob("*.whl"))


def add_notices(wheel: Path, text: str) -> None:
    """The wheel is packed anew, since it holds a checksum of each of its files."""
    tool = [sys.executable, "-m", "wheel"]
    with tempfile.TemporaryDirectory() as name:
        subprocess.run([*tool, "unpack", "--dest", name, wheel], check=True)
        contents = next(Path(name).iterdir())
        (next(contents.glob("*.dist-info/licenses")) / NOTICES).write_text(text, encoding="utf-8")
        wheel.unlink()
        subprocess.run([*tool, "pack", "--dest-dir", wheel.parent, contents], check=True)


def build_archive(wheel: Path, text_of_notices: str) -> None:
    """It holds the wheel's own binary."""
    version = wheel.name.split("-")[1]
    folder = wheel.with_name(f"wattshop-{version}-{rustc_says('--print=host-tuple')}")
    folder.mkdir()
    with zipfile.ZipFile(wheel) as contents:
        (folder / "wattshop").write_bytes(contents.read(f"wattshop-{version}.data/scripts/wattshop"))
    (folder / "wattshop").chmod(0o755)
    for name in PAPERWORK:
        shutil.copy(ROOT / name, folder)
    (folder / NOTICES).write_text(text_of_notices, encoding="utf-8")
    shutil.make_archive(str(folder), "gztar", folder.parent, folder.name, owner="root", group="root")
    shutil.rmtree(folder)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        draft = Path(name, "dist")
        wheel = build_wheel(draft)
        text = notices()
        build_archive(wheel, text)
        add_notices(wheel, text)
        sums = [f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in sorted(draft.iterdir())]
        (draft / "SHA256SUMS").write_text("".join(sums))
        shutil.rmtree(DIST, ignore_errors=True)
        shutil.move(draft, DIST)


if __name__ == "__main__":
    main()
