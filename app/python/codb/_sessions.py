"""Sessions, and how threads and forked processes share them."""

from __future__ import annotations

import os
import threading
import weakref
from typing import TYPE_CHECKING

from . import _engine
from ._commands import Commands
from ._results import MISUSE, exception_for
from ._wire import decode, encode_options, encode_text

if TYPE_CHECKING:
    from typing_extensions import Self, Unpack

    from . import options as of


def _is_on_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


def _open(options: str) -> tuple[_engine.Handle, _engine.Reply]:
    handle, reply = _engine.open(options, _is_on_main_thread())
    if handle is None:
        raise exception_for(decode(reply))
    return handle, reply


class Session(Commands):
    """A description, definitions, options and limits, for many calls.

    It takes the options of `nf`. Each call uses those that its command has, under any of its own.
    Threads that share a session take turns, so give each its own to work in parallel.
    """

    def __init__(self, **options: Unpack[of.Nf]) -> None:
        # A signal's handler that calls a busy session gets the engine's refusal. A plain lock would hang it.
        self._turn = threading.RLock()
        self._is_closed = False
        self._handle, reply = _open(encode_options(options, None))
        _sessions.add(self)
        self._said_at_opening = frozenset(self._accept(decode(reply), stacklevel=2).diagnostics)

    def define(self, text: str) -> None:
        r"""Adds definitions, such as `id = \x. x`, for all later calls. If it raises, it adds none."""
        with self._turn:
            reply = _engine.define(self._handle, encode_text(text), _is_on_main_thread())
        self._accept(decode(self._unless_refused(reply)), stacklevel=2)

    def cancel(self) -> None:
        """Has the call that is running, if there is one, raise NoAnswer. Any thread may do so."""
        _engine.cancel(self._handle)

    def close(self) -> None:
        """Cancels any call, and frees the session. Later calls raise ValueError. Any thread may do so."""
        self._is_closed = True
        _engine.close(self._handle)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __reduce__(self) -> str:
        raise TypeError("a codb.Session cannot be pickled or copied; open one in each process")

    def _send(self, command: str, options: str, inputs: tuple[bytes, ...], as_records: bool) -> _engine.Reply:
        with self._turn:
            return self._unless_refused(_engine.run(self._handle, command, options, inputs, as_records, _is_on_main_thread()))

    def _unless_refused(self, reply: _engine.Reply) -> _engine.Reply:
        if reply[0] != MISUSE:
            return reply
        if self._is_closed:
            raise ValueError("the session is closed")
        raise RuntimeError("the session is busy with a call that a signal or a fork interrupted")


_sessions: weakref.WeakSet[Session] = weakref.WeakSet()


def _forget_other_threads() -> None:
    """A forked child has only the thread that forked, so it would wait for ever for another's turn to end."""
    for session in _sessions:
        session._turn = threading.RLock()


os.register_at_fork(after_in_child=_forget_other_threads)


class _AnySession(Commands):
    """Gives each call a session with no options that nothing else is using, so threads work in parallel.

    The sessions are used again, since each keeps its last few descriptions and preludes read.
    """

    def __init__(self) -> None:
        self._idle: list[_engine.Handle] = []

    def __reduce__(self) -> str:
        return "ANY_SESSION"  # so that multiprocessing can send `codb.nf` to a worker

    def _send(self, command: str, options: str, inputs: tuple[bytes, ...], as_records: bool) -> _engine.Reply:
        try:
            handle = self._idle.pop()
        except IndexError:
            handle = None
        handle = handle or _open("")[0]
        try:
            return _engine.run(handle, command, options, inputs, as_records, _is_on_main_thread())
        finally:
            self._idle.append(handle)


ANY_SESSION = _AnySession()
