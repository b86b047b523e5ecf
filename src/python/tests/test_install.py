"""Installs the package as a user would. It builds the jar twice, so only .ci/run asks for it."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

PROJECT = Path(__file__).resolve().parents[3]
SCRIPT = """
import numpy as np, ganglion
y = np.load("y.npy")
np.save("python.npy", ganglion.run("biowta", y).output)
print(ganglion.__file__)
"""

pytestmark = pytest.mark.skipif(
    "GANGLION_TEST_INSTALL" not in os.environ, reason="GANGLION_TEST_INSTALL is not set"
)


def shell(*words):
    ours = ("PYTHONPATH", "GANGLION_CLASSPATH")
    environment = {name: value for name, value in os.environ.items() if name not in ours}
    return subprocess.run(
        words, env=environment, check=True, stdout=subprocess.PIPE, text=True
    ).stdout


def wheel():
    shell(PROJECT / "src/python/build")
    return max(PROJECT.glob("target/ganglion-*.whl"), key=os.path.getmtime)


def git_url():
    """Commits a copy, since the checkout may have no history, or changes that are not in it."""
    copy = Path("repository").resolve()
    shutil.copytree(PROJECT, copy, ignore=shutil.ignore_patterns(".git", "target"))
    git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.org"]
    shell(*git, "init")
    shell(*git, "add", ".")
    shell(*git, "commit", "--message=copy")
    return f"git+{copy.as_uri()}#subdirectory=src/python"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_package_gives_the_commands_numbers(source, y):
    shell(sys.executable, "-m", "venv", "--system-site-packages", "venv")
    shell("venv/bin/pip", "install", "--no-index", "--no-build-isolation", source())
    np.save("y.npy", y)

    assert Path(shell("venv/bin/python", "-c", SCRIPT)).is_relative_to(Path("venv").resolve())
    shell("venv/bin/ganglion", "run", "biowta", "y.npy", "--record", "z=launcher.npy")
    shell(PROJECT / "ganglion", "run", "biowta", "y.npy", "--record", "z=checkout.npy")

    expected = np.load("checkout.npy")[:, 1:].tobytes()
    assert np.load("python.npy").tobytes() == np.load("launcher.npy")[:, 1:].tobytes() == expected
