"""In kit-fixups too, `pypi-simple-1` is another name for `pypi-compat-1`."""

import runpy
from pathlib import Path

_generator = runpy.run_path(str(Path(__file__).with_name("pypi-compat-1.py")))
GLOBAL_DEFAULTS = _generator["GLOBAL_DEFAULTS"]
generate = _generator["generate"]
