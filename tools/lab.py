"""Opens notebooks/ in JupyterLab, on loopback and with a token. Options go on to JupyterLab."""

import sys
from pathlib import Path

from jupyterlab.labapp import LabApp

SETTINGS = [
    f"--ServerApp.root_dir={Path(__file__).resolve().parent.parent / 'notebooks'}",
    "--LabApp.default_url=/lab/tree/00-machine-states.ipynb",
    "--ServerApp.ip=127.0.0.1",
    "--ServerApp.allow_root=True",
    "--MappingKernelManager.default_kernel_name=wattshop",
    "--KernelSpecManager.allowed_kernelspecs=wattshop",
    # Nothing here needs the network.
    "--LabApp.news_url=None",
    "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    "--LabApp.extension_manager=readonly",
]

if __name__ == "__main__":
    given = {option.split("=")[0] for option in sys.argv[1:]}
    LabApp.launch_instance(argv=[option for option in SETTINGS if option.split("=")[0] not in given] + sys.argv[1:])
