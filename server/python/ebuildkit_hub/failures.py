"""Turns an exception into a message and the line of the user's code that caused it."""

from __future__ import annotations

import os
import sys
import sysconfig
import traceback
from collections.abc import Sequence

from .context import current
from .errors import BreezyError, FetchError, UnsupportedError

_OWN_FOLDER = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_LIBRARY_FOLDERS = (_OWN_FOLDER + os.sep, sysconfig.get_path("stdlib") + os.sep)

# Where a module's name is not its package's: on PyPI, and in dev-python.
_PACKAGES = {
    "bs4": ("beautifulsoup4", "beautifulsoup4"),
    "yaml": ("PyYAML", "pyyaml"),
    "dateutil": ("python-dateutil", "python-dateutil"),
    "distutils": ("setuptools", "setuptools"),
    "pkg_resources": ("setuptools", "setuptools"),
}


def report(error: BaseException, callers: Sequence[traceback.FrameSummary] = ()) -> None:
    """`callers` led to the failing work, when that ran in a task of its own."""
    # Python replaces a StopIteration that leaves a coroutine, and the new error has none of its frames.
    if isinstance(error, RuntimeError) and isinstance(error.__cause__, (StopIteration, StopAsyncIteration)):
        error = error.__cause__
    frames = [frame for frame in [*callers, *traceback.extract_tb(error.__traceback__)] if _is_users(frame.filename)]
    places = [(frame.filename, frame.lineno) for frame in frames]
    if isinstance(error, SyntaxError) and error.filename and _is_users(error.filename):
        places.append((error.filename, error.lineno))
    path, line = places[-1] if places else (None, None)
    context = current.get()
    context.channel.tell(
        "failure",
        task=context.task,
        entry=context.entry,
        message=_describe(error),
        path=path,
        line=line,
        traceback="".join([*traceback.format_list(frames), *traceback.format_exception_only(type(error), error)]),
    )


def _is_users(path: str) -> bool:
    is_installed = path.startswith(_LIBRARY_FOLDERS) or "site-packages" in path or "dist-packages" in path
    return not is_installed and os.path.isfile(path)


def _describe(error: BaseException) -> str:
    if isinstance(error, ModuleNotFoundError) and error.name:
        return _how_to_install(error.name)
    # BeautifulSoup reports a missing parser in its own way.
    if type(error).__name__ == "FeatureNotFound":
        return _how_to_install("html5lib" if "html5lib" in str(error) else "lxml")
    if isinstance(error, (BreezyError, FetchError, UnsupportedError)) and str(error):
        return str(error)
    if isinstance(error, SystemExit):
        return f"The autogen called exit({error.code!r})."
    detail = error.msg if isinstance(error, SyntaxError) else str(error)
    return f"{type(error).__name__}: {detail}" if detail else type(error).__name__


def _how_to_install(module: str) -> str:
    top = module.partition(".")[0]
    on_pypi, in_portage = _PACKAGES.get(top, (top, top.lower()))
    return (
        f"The Python module {module} is not installed. Install it with "
        f"`emerge dev-python/{in_portage}` or `{sys.executable} -m pip install {on_pypi}`."
    )
