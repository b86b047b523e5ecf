import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest

import ganglion

Command = Callable[..., "subprocess.CompletedProcess[str]"]


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    """Each test changes folder after Java has started, and its children find this package."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYTHONPATH", str(Path(ganglion.__file__).parents[1]))


@pytest.fixture
def command() -> Command:
    """Runs the launcher, in a process of its own."""
    return lambda *words: subprocess.run(
        [sys.executable, "-m", "ganglion", *map(str, words)], capture_output=True, text=True
    )


@pytest.fixture(scope="session")
def state() -> np.ndarray:
    return np.arange(4000) // 500 % 2


@pytest.fixture(scope="session")
def y(state: np.ndarray) -> np.ndarray:
    values = np.random.default_rng(0).normal(size=len(state))
    for t in range(1, len(values)):
        values[t] += (0.9, -0.5)[state[t]] * values[t - 1]
    return values
