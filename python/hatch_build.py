"""Puts the JavaScript and the models into the package before it is built."""

import os
import shutil
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BundleHook(BuildHookInterface):
    """Runs the checkout's scripts/build-python.js."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        """A source archive has no checkout around it, and holds the bundle already."""
        root = Path(self.root)
        script = root.parent / "scripts" / "build-python.js"
        if not script.exists():
            if (root / "src" / "espalier" / "_bundle").exists():
                return
            raise SystemExit("This folder can be built only in a checkout of Espalier.")
        node = shutil.which(os.environ.get("ESPALIER_NODE") or "node")
        if node is None:
            raise SystemExit(
                "Building Espalier needs Node 20.19 or later, with npm. Install it from "
                "https://nodejs.org, or give its path in ESPALIER_NODE."
            )
        # npm lies beside Node, and looks for Node on the PATH.
        path = os.pathsep.join([os.path.dirname(os.path.abspath(node)), *os.get_exec_path()])
        subprocess.run([node, script], check=True, env={**os.environ, "PATH": path})
