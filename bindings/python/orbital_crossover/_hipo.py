"""Loading the library of HiGHS's barrier HiPO, which the wheel carries."""

import os
from pathlib import Path

from . import _native

_THREADS = "OPENBLAS_NUM_THREADS"


def load() -> None:
    """HiGHS looks for it only once, so this has to come before any solve. Its BLAS is kept from starting threads."""
    above, before = Path(__file__).parents, os.environ.get(_THREADS)
    # pip puts it under the environment's prefix, or with --target beside the package.
    folders = [prefix / "lib" / "orbx" for prefix in (*above[1:2], *above[4:5])]
    os.environ[_THREADS] = "1"
    if folder := next(filter(Path.is_dir, folders), None):
        _native.load_hipo(folder)
    del os.environ[_THREADS]
    if before is not None:
        os.environ[_THREADS] = before
