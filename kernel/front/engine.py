"""One evcxr_jupyter process, with a folder of its own."""

import json
import os
import random
import secrets
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

BUNDLE = Path(__file__).resolve().parent.parent
PORTS = ("shell_port", "iopub_port", "stdin_port", "control_port", "hb_port")
# Below the ports that the system hands out, some of which Jupyter has promised to kernels that are yet to bind them.
PORT_RANGE = range(15_000, 32_000)

# Waits until its input closes, so that evcxr and its folder go even when we are killed.
JANITOR = 'read -r _; kill -s KILL -- "-$1"; sleep 1; rm -rf "$2"'


def free_ports() -> Iterator[int]:
    for port in random.sample(PORT_RANGE, len(PORT_RANGE)):
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
        yield port


class Engine:
    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="wattshop-kernel-"))
        self.stop_file = self.folder / "stop"
        self.ready_file = self.folder / "ready"
        self.connection: dict[str, Any] = {
            **dict(zip(PORTS, free_ports(), strict=False)),
            "transport": "tcp",
            "ip": "127.0.0.1",
            "key": secrets.token_hex(),
        }
        connection_file = self.folder / "connection.json"
        connection_file.write_text(json.dumps(self.connection))
        self.process = subprocess.Popen(
            [BUNDLE / "evcxr_jupyter", "--control_file", connection_file],
            env=self.environment(),
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            start_new_session=True,
        )
        janitor = ["sh", "-c", JANITOR, "janitor", str(self.process.pid), str(self.folder)]
        self.janitor = subprocess.Popen(
            janitor, stdin=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True
        )

    def environment(self) -> dict[str, str]:
        tools = BUNDLE / "front/bin"
        toolchain = json.loads((BUNDLE / "toolchain.json").read_text(encoding="utf-8"))
        inherited = {name: value for name, value in os.environ.items() if not name.startswith(("EVCXR_", "RUSTC"))}
        inherited.pop("CARGO_ENCODED_RUSTFLAGS", None)
        return inherited | {
            "PATH": f"{tools}{os.pathsep}{os.environ.get('PATH', os.defpath)}",
            # rust-analyzer prefers a cargo in CARGO_HOME to any other. Our cargo puts the user's home back.
            "CARGO_HOME": str(self.folder),
            "WATTSHOP_CARGO_HOME": os.environ.get("CARGO_HOME", str(Path.home() / ".cargo")),
            "CARGO": str(tools / "cargo"),
            "RUSTC": str(tools / "rustc"),
            # A wrapper such as sccache would not know what our rustc adds.
            "RUSTC_WRAPPER": str(tools / "no-wrapper"),
            # Clearing huge pages would take a tenth of evcxr's start.
            "MIMALLOC_ALLOW_THP": "0",
            "RUST_SRC_PATH": str(BUNDLE / "sources/library"),
            "EVCXR_CONFIG_DIR": str(BUNDLE / "front"),
            "EVCXR_TMPDIR": str(self.folder / "cell"),
            "WATTSHOP_CARGO": toolchain["cargo"],
            "WATTSHOP_RUSTC": toolchain["rustc"],
            "WATTSHOP_STD_FOLDER": toolchain["std"],
            "WATTSHOP_PYTHON": sys.executable,
            "WATTSHOP_READY_FILE": str(self.ready_file),
            "WATTSHOP_STOP_FILE": str(self.stop_file),
        }

    def is_alive(self) -> bool:
        return self.process.poll() is None
