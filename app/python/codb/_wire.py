"""Python's values as the engine takes them, and its replies as Python's values."""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._results import Diagnostic, Result

if TYPE_CHECKING:
    from ._engine import Reply

_NO_FILES = "codb opens no files, so give it a file's text"


def encode_text(text: object) -> bytes:
    if not isinstance(text, str):
        raise TypeError(f"expected a str, not {type(text).__name__}" + (f"; {_NO_FILES}" if isinstance(text, os.PathLike) else ""))
    # The engine refuses a lone surrogate as it does any bad UTF-8, with its line and column.
    return text.encode("utf-8", "surrogatepass")


def encode_data(data: object) -> bytes:
    """For the input of a program, which need not be text."""
    if isinstance(data, str):
        return data.encode("utf-8", "surrogateescape")
    if not isinstance(data, bytes | bytearray | memoryview):
        raise TypeError(f"expected bytes or a str, not {type(data).__name__}")
    return bytes(data)


def _plain(value: object) -> object:
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, Sequence) and not isinstance(value, bytes | bytearray | memoryview):
        return list(value)
    raise TypeError(f"an option cannot be a {type(value).__name__}" + (f"; {_NO_FILES}" if isinstance(value, os.PathLike) else ""))


# A session keeps a command ready for each text of options, so equal options must give equal texts.
_as_json = json.JSONEncoder(sort_keys=True, allow_nan=False, default=_plain).encode


def encode_options(options: Mapping[str, object], as_records: object) -> str:
    if "json" in options:
        raise TypeError("only run() takes the option 'json'")
    given = {**options, "json": as_records}
    if "from_" in given:
        given["from"] = given.pop("from_")
    return _as_json(given)


def _objects(parted_by_commas: bytes) -> list[dict[str, Any]]:
    objects: list[dict[str, Any]] = json.loads(f"[{parted_by_commas.decode('utf-8', 'replace')}]")
    return objects


def decode(reply: Reply, *, as_records: bool = False, as_bytes: bool = False) -> Result:
    status, results, reported = reply
    diagnostics = [Diagnostic(**fields) for fields in _objects(reported)] if reported else []
    if as_records:
        return Result(status, _objects(results), "", diagnostics)
    return Result(status, [], results if as_bytes else results.decode("utf-8", "replace"), diagnostics)
