"""Maturin's build backend, which packs a module or a binary, with the `orbx` command and HiPO's library added."""

import json
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import hipo
import maturin
from maturin import (
    build_sdist,
    get_requires_for_build_editable,
    get_requires_for_build_sdist,
    get_requires_for_build_wheel,
    prepare_metadata_for_build_editable,
    prepare_metadata_for_build_wheel,
)

__all__ = [
    "build_editable",
    "build_sdist",
    "build_wheel",
    "get_requires_for_build_editable",
    "get_requires_for_build_sdist",
    "get_requires_for_build_wheel",
    "prepare_metadata_for_build_editable",
    "prepare_metadata_for_build_wheel",
]


def _build_command() -> Path:
    """With both packages named, the library has the features that it had for the module, and is not compiled again."""
    packages = ["--package", "orbital-crossover", "--package", "orbx-python"]
    build = ["cargo", "build", "--release", *packages, "--bin", "orbx", "--message-format", "json-render-diagnostics"]
    messages = subprocess.run(build, check=True, stdout=subprocess.PIPE).stdout.splitlines()
    return Path(next(path for message in messages if (path := json.loads(message).get("executable"))))


def _with_command(directory: str, name: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-m", "wheel", "unpack", Path(directory, name), "--dest", folder], check=True)
        (contents,) = Path(folder).iterdir()
        scripts = contents / f"{contents.name}.data" / "scripts"
        scripts.mkdir(parents=True)
        subprocess.run(["strip", shutil.copy(_build_command(), scripts)], check=True)
        hipo.install(scripts.with_name("data"))
        subprocess.run([sys.executable, "-m", "wheel", "pack", contents, "--dest-dir", directory], check=True)
    return name


def _portable(directory: str, name: str) -> str:
    """Gives a Linux wheel the oldest manylinux tag that its symbols allow. On a system newer than any tag it stays."""
    if sys.platform != "linux":
        return name
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-m", "auditwheel", "repair", Path(directory, name), "-w", folder], check=False)
        for repaired in Path(folder).glob("*.whl"):
            Path(directory, name).unlink()
            return Path(shutil.move(repaired, directory)).name
    return name


def build_wheel(
    wheel_directory: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    name = maturin.build_wheel(wheel_directory, config_settings, metadata_directory)
    return _portable(wheel_directory, _with_command(wheel_directory, name))


def build_editable(
    wheel_directory: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: str | None = None
) -> str:
    return _with_command(wheel_directory, maturin.build_editable(wheel_directory, config_settings, metadata_directory))
