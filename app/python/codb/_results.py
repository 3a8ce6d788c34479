"""What a call gives, raises and warns of."""

from __future__ import annotations

import dataclasses
from typing import TYPE_CHECKING, Any, Literal

# The statuses of codb.h.
OK, NO, BAD_INPUT, NO_ANSWER, CANCELLED, MISUSE = range(6)

Record = dict[str, Any]


@dataclasses.dataclass(frozen=True)
class Diagnostic:
    """An error, a warning or a note. Lines and columns count from 1, and line 0 means no place."""

    severity: Literal["error", "warning", "note"]
    code: str
    """Such as "unexpected-token". Unlike the wording, it stays the same in later releases."""
    message: str
    brief: str = ""
    """The message without its advice about flags."""
    source: str = ""
    line: int = 0
    column: int = 0
    end_line: int = 0
    end_column: int = 0
    """Just past the range."""
    text: str = ""
    """All that the command prints for it."""

    def __str__(self) -> str:
        return self.text.rstrip("\n") or self.message


@dataclasses.dataclass
class Result:
    """All that a command gave."""

    status: int
    """The command's exit status, or 4 if the call was cancelled."""
    records: list[Record]
    """Those of `--json`. With json=False there are none."""
    output: str | bytes
    """With json=False, what the command prints. From `execute` it is bytes."""
    diagnostics: list[Diagnostic]


def _is_undecided(record: Record) -> bool:
    return record["status"] != "ok" or record.get("answer", record.get("verdict")) in ("undecided", "maybe")


def _says_no(record: Record) -> bool:
    return record.get("holds", record.get("equal")) is False and not _is_undecided(record)


def _text_of(record: Record) -> str:
    text: str | None = record.get("text")
    return f"-- no result: {record.get('message', 'it is too long')}" if text is None else text


class Answer:
    """The records of a command. It is true if it `holds`.

    A record's fields are attributes too, as in `derive(goal).images`. Of several records they are
    those of the first that says no, or else of the first. So `equal` or `verdict` never says yes
    where another record says no.
    """

    __slots__ = ("holds", "records", "warnings")

    records: list[Record]
    """One for each result, as `--json` writes them."""
    holds: bool
    """Whether something was asked, and every answer is yes."""
    warnings: list[Diagnostic]
    """Where one answer is no, these include any limit that left another question open."""

    if TYPE_CHECKING:
        images: dict[str, str]
        """The term for each unknown, from `unify` and `derive` if they hold and from `falsify` if not."""

    def __init__(self, result: Result) -> None:
        self.records = result.records
        self.holds = result.status == OK and bool(result.records)
        self.warnings = [diagnostic for diagnostic in result.diagnostics if diagnostic.severity != "note"]

    @property
    def text(self) -> str:
        """The records' texts, a line each."""
        return "\n".join(map(_text_of, self.records))

    def _fields(self) -> Record:
        return next(filter(_says_no, self.records), self.records[0]) if self.records else {}

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name in self.__slots__:  # pickle asks before there are records
            raise AttributeError(name)
        fields = self._fields()
        if name not in fields:
            raise AttributeError(f"the answer has no {name!r}; " + (f"it is {_text_of(fields)[:200]!r}" if fields else "nothing was asked"))
        return fields[name]

    def __dir__(self) -> list[str]:
        return [*{*super().__dir__(), *self._fields()}]

    def __bool__(self) -> bool:
        return self.holds

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        text = self.text
        return f"<codb.Answer holds={self.holds} text={text[:200]!r}{'...' if len(text) > 200 else ''}>"


class Error(Exception):
    """Bad input, or a bad option. It is also the base of NoAnswer.

    `message`, `code`, `source`, `line` and `column` are those of the first such fault. The other
    terms of the call still ran: `records`, `output` and `diagnostics` are as in a Result.
    """

    def __init__(self, fault: Diagnostic, result: Result) -> None:
        super().__init__(fault, result)  # which pickle passes back
        self.message = fault.message
        self.code = fault.code
        self.source = fault.source
        self.line = fault.line
        self.column = fault.column
        self.records = result.records
        self.output = result.output
        self.diagnostics = result.diagnostics

    def __str__(self) -> str:
        return str(self.args[0])

    def __repr__(self) -> str:
        return f"codb.{type(self).__name__}({self.message!r})"


class NoAnswer(Error):
    """A limit was reached, a term loops, the question is undecided, or the call was cancelled.

    `code` says which, as in "step-limit", "loops", "undecided" and "cancelled".
    """


class CodbWarning(UserWarning):
    """A diagnostic of a call that raised nothing."""

    def __init__(self, diagnostic: Diagnostic) -> None:
        super().__init__(diagnostic)
        self.diagnostic = diagnostic


def own_fault(code: str, message: str, source: str = "", line: int = 0) -> Diagnostic:
    """For an error of which the engine gives no diagnostic."""
    return Diagnostic("error", code, message, message, source, line, end_line=line)


def _leaves_no_answer(fault: Diagnostic) -> bool:
    return fault.code.endswith("-limit") or fault.code in ("loops", "stored-undecided")


def exception_for(result: Result) -> Error:
    """For a status above NO."""
    if result.status == CANCELLED:
        return NoAnswer(own_fault("cancelled", "the call was cancelled"), result)
    faults = [diagnostic for diagnostic in result.diagnostics if diagnostic.severity == "error"]
    if result.status == BAD_INPUT:
        return Error(min(faults, key=_leaves_no_answer, default=own_fault("bad-input", "the input has an error")), result)
    faults += [own_fault("undecided", _text_of(record), record["source"], record["line"]) for record in filter(_is_undecided, result.records)]
    return NoAnswer(faults[0] if faults else own_fault("undecided", "there is no answer"), result)
