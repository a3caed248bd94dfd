"""The exceptions that autogens raise and catch."""

from __future__ import annotations


class BreezyError(Exception):
    def __init__(self, msg: object = "") -> None:
        super().__init__(msg)
        self.msg = msg


class FetchError(Exception):
    def __init__(self, request: object, msg: str = "", retry: bool = False) -> None:
        super().__init__(msg or request)
        self.request = request
        self.msg = msg
        self.retry = retry


class UnsupportedError(AttributeError):
    """An AttributeError, so that `hasattr` still answers."""

    def __init__(self, name: str) -> None:
        super().__init__(f"{name} is not part of ebuildkit's hub. This autogen needs metatools.")
