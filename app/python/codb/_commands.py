"""A method for each command. Session has them, and so has the object behind the module's functions."""

from __future__ import annotations

import abc
import warnings
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, cast

from ._results import BAD_INPUT, NO, Answer, CodbWarning, Diagnostic, Error, Result, exception_for, own_fault
from ._wire import decode, encode_data, encode_options, encode_text

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from . import options as of
    from ._engine import Reply


def _if_given(text: str | None) -> tuple[str, ...]:
    return () if text is None else (text,)


def _without_line_end(result: Result) -> str:
    return cast(str, result.output).removesuffix("\n")


class Commands(abc.ABC):
    _said_at_opening: frozenset[Diagnostic] = frozenset()
    """A description's warnings come again with each call, but once is enough."""

    @abc.abstractmethod
    def _send(self, command: str, options: str, inputs: tuple[bytes, ...], as_records: bool) -> Reply: ...

    def _accept(self, result: Result, stacklevel: int) -> Result:
        """Raises if there is no answer, and otherwise warns. `stacklevel` is as the caller would give it to `warn`."""
        if result.status > NO:
            raise exception_for(result)
        for diagnostic in result.diagnostics:
            if diagnostic not in self._said_at_opening:
                warnings.warn(CodbWarning(diagnostic), stacklevel=stacklevel + 1)
        return result

    def _ask(self, command: str, texts: tuple[str, ...], options: Mapping[str, object], as_records: bool = True) -> Result:
        reply = self._send(command, encode_options(options, as_records), tuple(map(encode_text, texts)), as_records)
        return self._accept(decode(reply, as_records=as_records), stacklevel=3)

    def nf(self, text: str, **options: Unpack[of.Nf]) -> str:
        """Gives the normal form of each term of the text, a line each."""
        return _without_line_end(self._ask("nf", (text,), options, as_records=False))

    def convert(self, text: str | None = None, **options: Unpack[of.Convert]) -> str:
        """Writes each term in the form `to`, with no reduction. With description=True there is no text."""
        if text is None and not options.get("description"):
            raise TypeError("convert() needs a text, or description=True")
        return _without_line_end(self._ask("convert", _if_given(text), options, as_records=False))

    def subst(self, text: str, **options: Unpack[of.Subst]) -> str:
        """Substitutes for free variables, all at once, as in `subst("x y", set=["x := y", "y := x"])`."""
        return _without_line_end(self._ask("subst", (text,), options, as_records=False))

    def draw(self, text: str, **options: Unpack[of.Draw]) -> str:
        """Draws a term's co-de-Bruijn graph, its `tree` or all its `steps`, in Graphviz's language."""
        return _without_line_end(self._ask("draw", (text,), options, as_records=False))

    def execute(self, program: str, input: bytes | bytearray | memoryview | str = b"", **options: Unpack[of.Execute]) -> bytes:
        """Applies a closed lambda term to a list of bytes, by Tromp's convention, and gives the bytes of its result.

        All the output is kept until the program ends, so give an endless one `max_output` or `timeout`.
        """
        reply = self._send("execute", encode_options(options, False), (encode_text(program), encode_data(input)), False)
        return cast(bytes, self._accept(decode(reply, as_bytes=True), stacklevel=2).output)

    def equal(self, a: str, b: str, **options: Unpack[of.Diff]) -> bool:
        """Whether two terms are equal, by default up to beta. Texts of several terms are compared pair by pair.

        Either answer is proved. It raises NoAnswer if that cannot be done, and Error if neither text has a term.
        """
        result = self._ask("diff", (a, b), options)
        if not result.records:
            result.status = BAD_INPUT
            raise Error(own_fault("nothing-to-answer", "there are no terms to compare"), result)
        return result.status != NO

    def diff(self, a: str, b: str, **options: Unpack[of.Diff]) -> Answer:
        """Pairs the terms of two texts and compares them. A difference has its `path`, `left` and `right`."""
        return Answer(self._ask("diff", (a, b), options))

    def check(self, text: str, **options: Unpack[of.Check]) -> Answer:
        """Judges the assertions `a == b` and `a != b`, and chains such as `a -> b ->> c`."""
        return Answer(self._ask("check", (text,), options))

    def trace(self, text: str, **options: Unpack[of.Trace]) -> Answer:
        """Gives a record for each term of a reduction, with the `rule` of the step from it."""
        return Answer(self._ask("trace", (text,), options))

    def info(self, text: str, **options: Unpack[of.Info]) -> Answer:
        """Gives a term's size, depth, free variables and use of variables."""
        return Answer(self._ask("info", (text,), options))

    def type(self, text: str, **options: Unpack[of.Type]) -> Answer:
        """Gives a lambda term's principal simple type as the `text`. The answer holds if it has one."""
        return Answer(self._ask("type", (text,), options))

    def unify(self, text: str, **options: Unpack[of.Unify]) -> Answer:
        """Solves equations such as `?m[x] == f x`. If they can be solved, `images` has a term for each unknown."""
        return Answer(self._ask("unify", (text,), options))

    def derive(self, goal: str, **options: Unpack[of.Derive]) -> Answer:
        """Derives a goal by the inference rules of `syntax`. If it holds, `images` has a term for each unknown."""
        return Answer(self._ask("derive", (goal,), options))

    def confluence(self, description: str | None = None, **options: Unpack[of.Confluence]) -> Answer:
        """Whether the rules of a description, by default `syntax`, are confluent. A maybe raises NoAnswer."""
        return Answer(self._ask("confluence", _if_given(description), options))

    def generate(self, goal: str | None = None, **options: Unpack[of.Generate]) -> Answer:
        """Gives random terms, or random answers to a goal, a record each. One `seed` always gives the same."""
        return Answer(self._ask("generate", _if_given(goal), options))

    def falsify(self, description: str | None = None, **options: Unpack[of.Falsify]) -> Answer:
        """Looks for a counterexample to each property of a description, by default `syntax`.

        The answer holds if none is found, which is no proof. Otherwise `name` and `images` give the first.
        """
        return Answer(self._ask("falsify", _if_given(description), options))

    def run(self, command: str, inputs: str | Iterable[str | bytes] = (), options: Mapping[str, object] | None = None, **more: object) -> Result:
        """Runs any command, and gives all that it said. No fault in a text or an option raises or warns.

        Options go in the mapping, as keywords, or both. With json=False the result has `output` in place of `records`.
        """
        given = {**(options or {}), **more}
        json = given.pop("json", None)
        as_bytes = command == "execute"
        as_records = json is not False and not as_bytes
        texts = [inputs] if isinstance(inputs, str | bytes) else inputs
        encoded = tuple(encode_data(text) if as_bytes and place == 1 else encode_text(text) for place, text in enumerate(texts))
        return decode(self._send(command, encode_options(given, json), encoded, as_records), as_records=as_records, as_bytes=as_bytes)
