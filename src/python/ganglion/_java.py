"""Finds Java and the jar, and starts one JVM inside this process at the first use."""

import os
import re
import shlex
import shutil
import subprocess
import threading
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import GanglionError, InputError, JavaError, SimulationError

MAIN = "dev.ganglion.cli.Main"

_OLDEST_JAVA = 17
_ADVICE = (
    f"Ganglion needs Java {_OLDEST_JAVA} or later. Install it, as with"
    ' "conda install -c conda-forge openjdk" or "apt install default-jre-headless",'
    " and put java on the PATH or set JAVA_HOME."
)
# Debian keeps this part of JPype apart from the rest, which does not find it there.
_DEBIAN_JPYPE = Path("/usr/share/java/org.jpype.jar")

_starting = threading.Lock()
_owner: int | None = None  # The process that has the JVM.


def program() -> Path:
    """Returns the java program of JAVA_HOME, or else that of the PATH."""
    home = os.environ.get("JAVA_HOME")
    found = shutil.which("java", path=os.path.join(home, "bin") if home else None)
    if found is None:
        where = f"in JAVA_HOME ({home})" if home else "on the PATH"
        raise JavaError(f"There is no Java {where}. {_ADVICE}")
    return Path(found)


def options() -> list[str]:
    return shlex.split(os.environ.get("JAVA_OPTS", ""), posix=os.name == "posix")


def class_path() -> str:
    """Returns the wheel's jar or the checkout's. Tests name their classes in a variable."""
    if "GANGLION_CLASSPATH" in os.environ:
        return os.environ["GANGLION_CLASSPATH"]
    package = Path(__file__).resolve().parent
    for jar in package / "ganglion.jar", (package / "../../../target/ganglion.jar").resolve():
        if jar.exists():
            return str(jar)
    raise JavaError(f"{package} has no ganglion.jar; install the wheel that src/python/build makes")


def _library() -> str:
    """Returns the JVM's shared library. Bad options show here, where they cannot kill Python."""
    java = program()
    trial = subprocess.run(
        [java, *options(), "-XshowSettings:properties", "-version"],
        capture_output=True,
        text=True,
        errors="replace",
    )
    said = dict(re.findall(r"^ +(java\.\S+) = (.*)$", trial.stderr, re.MULTILINE))
    if trial.returncode != 0 or "java.home" not in said:
        raise JavaError(
            f"{java} does not start: {(trial.stdout + trial.stderr).strip()}\n{_ADVICE}"
        )
    if float(said["java.specification.version"]) < _OLDEST_JAVA:
        raise JavaError(f"{java} is Java {said['java.version']}. {_ADVICE}")
    for name in "libjvm.so", "libjvm.dylib", "jvm.dll":
        for library in Path(said["java.home"]).glob(f"*/*/{name}"):
            if library.parent.name == "server":
                return str(library)
    raise JavaError(f"{said['java.home']} has no server JVM to load. {_ADVICE}")


def java(name: str) -> Any:
    """Returns a Java class."""
    global _owner
    import jpype  # The launcher does without it.

    if _owner not in (None, os.getpid()):
        raise JavaError('Java cannot run in a fork; use multiprocessing.get_context("spawn")')
    with _starting:
        if _owner is None:
            paths = class_path().split(os.pathsep)
            if jpype.isJVMStarted():
                for path in paths:
                    jpype.addClassPath(path)
            else:
                whole = any(Path(jpype.__file__).parents[1].glob("org.jpype.jar"))
                if not whole and _DEBIAN_JPYPE.exists():
                    paths.append(str(_DEBIAN_JPYPE))
                # With -Xrs, and with JPype's own handler off, Ctrl-C stays Python's.
                jpype.startJVM(_library(), "-Xrs", *options(), classpath=paths, interrupt=True)
            _owner = os.getpid()
    return jpype.JClass(name)


def shared(rows: int, columns: int) -> tuple[NDArray[np.float64], Any]:
    """Returns a new matrix, and a Java ByteBuffer of the same memory."""
    import jpype

    memory = bytearray(8 * max(1, rows * columns))
    return np.ndarray((rows, columns), np.float64, memory), jpype.nio.convertToDirectBuffer(memory)


def translated(error: Exception) -> Exception:
    """Returns our Python error for one of Ganglion's from Java, and any other as it is."""
    kinds: dict[str, type[GanglionError]] = {
        "dev.ganglion.InputException": InputError,
        "dev.ganglion.engine.SimulationException": SimulationError,
    }
    kind = kinds.get(type(error).__name__)
    return error if kind is None else kind(str(getattr(error, "getMessage")()))
