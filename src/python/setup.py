"""Builds the jar with Maven, and puts it inside the package."""

import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

from setuptools import setup
from setuptools.command.build_py import build_py

PROJECT = Path(__file__).resolve().parents[2]
WORK = PROJECT / "target" / "python"


class BuildWithJar(build_py):
    def run(self) -> None:
        maven = shutil.which("mvn")
        if maven is None:
            raise SystemExit("Building Ganglion needs Maven (mvn) and a JDK of 17 or later.")
        subprocess.run(
            [maven, "-B", "-q", "-Dquick", "-Dmaven.test.skip", "package"], cwd=PROJECT, check=True
        )
        package = Path(self.build_lib, "ganglion")
        shutil.rmtree(package, ignore_errors=True)  # It may hold modules that have since gone.
        super().run()
        shutil.copy(PROJECT / "target" / "ganglion.jar", package)


WORK.mkdir(parents=True, exist_ok=True)
setup(
    version=ElementTree.parse(PROJECT / "pom.xml")
    .findtext("{*}version", "")
    .removesuffix("-SNAPSHOT"),
    cmdclass={"build_py": BuildWithJar},
    options={"build": {"build_base": str(WORK)}, "egg_info": {"egg_base": str(WORK)}},
)
