"""Copies the library that HiPO needs, with its licences, from the package `highspy-extras`: hipo.py PREFIX."""

import json
import shutil
import subprocess
import sys
from importlib.metadata import files
from pathlib import Path

HERE = Path(__file__).parent
# The parts of that library whose licences are in HiGHS's source.
LICENCES = {"AMD": "extern/amd/License.txt", "METIS": "extern/metis/LICENSE.txt", "RCM": "extern/rcm/LICENSE"}
# Once ours is loaded under its own name, the system would hand it to a user's highspy too, which may be of another version.
SONAMES = (b"\0libhighs_extras.so\0", b"\0libhighs_orbx_1.so\0")


def highs_source() -> Path:
    listing = subprocess.run(["cargo", "metadata", "--format-version=1"], cwd=HERE, check=True, stdout=subprocess.PIPE)
    (crate,) = (package for package in json.loads(listing.stdout)["packages"] if package["name"] == "highs-sys")
    return Path(crate["manifest_path"]).with_name("HiGHS")


def published(pattern: str) -> Path:
    (found,) = (file for file in files("highspy-extras") or [] if file.match(pattern))
    return Path(str(found.locate()))


def install(prefix: Path) -> None:
    """Into `lib/orbx`, where the program in the `bin` beside it looks. The library is last, so it shows a whole copy."""
    folder, source = prefix / "lib" / "orbx", highs_source()
    folder.mkdir(parents=True, exist_ok=True)
    for part, path in (LICENCES | {"HiGHS": "LICENSE.txt"}).items():
        shutil.copy(source / path, folder / f"{part}-LICENSE.txt")
    shutil.copy(HERE / "OpenBLAS-LICENSE.txt", folder)
    shutil.copy(published("THIRD_PARTY_NOTICES.md"), folder)
    library = published("libhighs_extras.*")
    (folder / library.name).write_bytes(library.read_bytes().replace(*SONAMES))


if __name__ == "__main__":
    install(Path(sys.argv[1]))
