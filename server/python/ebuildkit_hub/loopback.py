"""While a stand-in answers for the world, an autogen's own sockets stay on this machine too."""

from __future__ import annotations

import ipaddress
from typing import Any

from .errors import FetchError


def refuse_other_hosts(event: str, arguments: tuple[Any, ...]) -> None:
    """An audit hook. It cannot see into the programs that an autogen starts."""
    if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    elif event in ("socket.getaddrinfo", "socket.gethostbyname"):
        host = arguments[0]
    else:
        return
    if not _is_loopback(host):
        raise FetchError(host, f"The autogen connects to {host} itself, past the stand-in. Use hub.pkgtools.fetch.")


def _is_loopback(host: Any) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host in (None, "localhost")
