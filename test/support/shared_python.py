"""Imports the hub once, and forks for each run of autogens. Ends with its input."""

import gc
import json
import os
import runpy
import select
import signal
import socket
import sys
from pathlib import Path

ADDRESS, RUNNER = sys.argv[1:]


def run(channel: socket.socket, errors: socket.socket) -> None:
    """The channel starts with a length of eight digits, and that much JSON: the folder and the environment."""
    os.setsid()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    for number, stream in enumerate([channel, channel, errors]):
        os.dup2(stream.fileno(), number)
    # Unbuffered, so that what follows is left for the runner.
    directory, environment = json.loads(channel.recv(int(channel.recv(8, socket.MSG_WAITALL)), socket.MSG_WAITALL))
    os.chdir(directory)
    os.environ.clear()
    os.environ.update(environment)
    runpy.run_path(RUNNER, run_name="__main__")


sys.path[0] = os.path.dirname(RUNNER)
for module in ("ebuildkit_hub.runner", "pkgutil"):
    __import__(module)
gc.freeze()
signal.signal(signal.SIGCHLD, signal.SIG_IGN)

with socket.socket(socket.AF_UNIX) as listener:
    listener.bind(ADDRESS)
    listener.listen()
    print("listening", flush=True)
    while sys.stdin not in select.select([sys.stdin, listener], [], [])[0]:
        with listener.accept()[0] as channel, listener.accept()[0] as errors:
            if os.fork() == 0:
                run(channel, errors)
# The run's temporary folder may be gone already.
Path(ADDRESS).unlink(missing_ok=True)
