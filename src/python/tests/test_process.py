"""What needs a Python of its own."""

import os
import subprocess
import sys

import pytest

import ganglion

INTERRUPTED = """
import os, signal, threading, time
import numpy as np, ganglion

signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job starts out deaf.
ganglion.run("biowta", np.arange(9.0) % 4)
for call in (
    lambda: ganglion.run("cuba", steps=10**9, save="cut.ckpt"),
    lambda: ganglion.compare("biowta", steps=10**12),
    lambda: ganglion.verify("biowta", steps=10**12),
    lambda: ganglion.segment(np.random.default_rng(0).normal(size=500_000)),
    lambda: ganglion.Simulation("cuba").run(steps=10**7),
):
    threading.Timer(0.7, os.kill, (os.getpid(), signal.SIGINT)).start()
    try:
        call()
    except KeyboardInterrupt:
        time.sleep(0.1)
        print("stopped", threading.active_count())
print(len(ganglion.run("biowta", np.arange(9.0) % 4).labels))
print(ganglion.Simulation.resume("cut.ckpt").steps > 0)
"""


def python(code, **variables):
    environment = {**os.environ, **variables}
    return subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True, timeout=120
    )


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_ctrl_c_ends_each_long_call_and_the_next_one_works():
    ended = python(INTERRUPTED)
    assert ended.stdout.splitlines() == ["stopped 1"] * 5 + ["9", "True"], ended.stderr


@pytest.mark.parametrize(
    "variables, message",
    [
        ({"PATH": "", "JAVA_HOME": ""}, "There is no Java on the PATH"),
        ({"JAVA_HOME": "nowhere"}, "no Java in JAVA_HOME (nowhere)"),
        ({"JAVA_OPTS": "-Xmx1z"}, "-Xmx1z"),
    ],
)
def test_a_missing_java_is_explained(variables, message):
    ended = python("import ganglion; ganglion.run('biowta')", **variables)
    assert ganglion.JavaError.__name__ in ended.stderr
    assert message in ended.stderr and "Java 17 or later" in ended.stderr
