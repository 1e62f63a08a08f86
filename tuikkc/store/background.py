"""Slow work in a process of its own, which has a core and an interpreter lock to itself."""

import os
import subprocess
import sys
from pathlib import Path


def start_module(name: str, *arguments: str, piped: bool = False) -> "subprocess.Popen[bytes]":
    """Run a module of this package, out of reach of the terminal and its Ctrl-C and Ctrl-Z."""
    # -P and our own path: a file in the user's working folder must not be imported.
    path = os.pathsep.join([str(Path(__file__).parents[2]), *filter(None, sys.path[1:])])
    stream = subprocess.PIPE if piped else subprocess.DEVNULL
    return subprocess.Popen(
        [sys.executable, "-P", "-m", name, *arguments],
        stdin=stream,
        stdout=stream,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": path, "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,
    )
