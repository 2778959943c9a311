"""Finds a Node that can run the parser."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
import sys
from typing import Any

from ._errors import NodeNotFoundError, OptionError
from ._options import Path

_LEAST_VERSION = (20, 19)
_REMEDY = (
    "Espalier needs Node {}.{} or later. Install it from https://nodejs.org or with "
    '"conda install -c conda-forge nodejs", or give its path as Parser(node=...) or in the '
    "environment variable ESPALIER_NODE"
).format(*_LEAST_VERSION)

# Ctrl-C and Jupyter's interrupt go to a whole process group, and are meant for Python alone.
if sys.platform == "win32":
    DETACHED: dict[str, Any] = {
        "creationflags": subprocess.CREATE_NEW_PROCESS_GROUP | subprocess.CREATE_NO_WINDOW
    }
else:
    DETACHED: dict[str, Any] = {"start_new_session": True}


def find_node(setting: Path | None) -> str:
    """The setting, or else ESPALIER_NODE, the PATH, or the folder of Python's own program."""
    if not isinstance(setting, str | os.PathLike | None):
        raise OptionError(f'the option "node" must be a path, not {setting!r:.60}')
    named = setting or os.environ.get("ESPALIER_NODE")
    if named:
        node = shutil.which(os.fspath(named))
        if node is None:
            raise NodeNotFoundError(f"{named} is not a program that can be run. {_REMEDY}")
    else:
        # Jupyter often runs an environment's Python without putting its folder on the PATH.
        node = shutil.which("node") or shutil.which("node", path=os.path.dirname(sys.executable))
        if node is None:
            raise NodeNotFoundError(f"there is no node on the PATH. {_REMEDY}")
    _check_version(node)
    return node


def _check_version(node: str) -> None:
    try:
        run = subprocess.run(
            [node, "--version"],
            stdin=subprocess.DEVNULL,
            capture_output=True,
            timeout=60,
            **DETACHED,
        )
    except (OSError, subprocess.TimeoutExpired) as error:
        raise NodeNotFoundError(f"{node} cannot be run ({error}). {_REMEDY}") from None
    version = re.search(rb"^v(\d+)\.(\d+)", run.stdout, re.MULTILINE)
    if version is None:
        said = run.stderr.decode(errors="replace").strip()[-200:]
        detail = f" ({said})" if said else ""
        raise NodeNotFoundError(f"{node} does not tell a version of Node{detail}. {_REMEDY}")
    major, minor = map(int, version.groups())
    if (major, minor) < _LEAST_VERSION:
        raise NodeNotFoundError(f"{node} is Node {major}.{minor}. {_REMEDY}")
