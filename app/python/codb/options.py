"""The keyword arguments of each function, for editors and type checkers.

They are the flags of `codb COMMAND --help`, with `_` for `-`. None takes away a session's setting.
"""

from collections.abc import Mapping, Sequence
from typing import Literal, TypedDict


class _Common(TypedDict, total=False):
    syntax: str | None
    """The text of a description, or the name of one of `files`."""
    files: Mapping[str, str] | None
    """Texts by name. They are all that `import`, `load` and a form such as "uplc.syn" can see."""
    max_steps: int | float | str | None
    """A limit for each term, as the next three are. 0 lifts it."""
    max_memory: int | str | None
    """Bytes, or a size such as "500M"."""
    max_output: int | str | None
    """Bytes, or a size such as "500M"."""
    timeout: float | None
    """Seconds."""
    stats: bool | None
    """Give each term's engine, steps, time and memory, as a diagnostic."""


class _Base(TypedDict, total=False):
    base: Literal[0, 1] | None
    """Where indices and levels start."""


class _Definitions(TypedDict, total=False):
    from_: str | None
    """The form of the input, such as "index", "blc" or "json"."""
    load: str | Sequence[str] | None
    """Start with the definitions of these `files`."""
    prelude: bool | None
    """Start with the built-in definitions."""


class _Program(_Common, _Base, _Definitions, total=False):
    numerals: Literal["church", "scott"] | None
    closed: bool | None
    """A free name is an error."""
    letters: bool | None
    """Each letter is a variable, as in λxy.yx."""


class _Reading(_Program, total=False):
    lines: bool | None
    """Each line stands alone."""


class _Eta(TypedDict, total=False):
    eta: bool | None
    """Also contract eta-redexes."""


class _Reducing(_Eta, total=False):
    strategy: Literal["auto", "hereditary", "lazy", "normal", "applicative", "head", "name", "value"] | None


class _Style(TypedDict, total=False):
    unicode: bool | None
    """Print λ for a backslash."""
    fold: bool | None
    """Print known definitions and numerals by name."""
    values: bool | None
    """Print Church and Scott numerals and lists as data."""
    keep_names: bool | None
    """Keep the names of bound variables, where that captures nothing."""


class _Writing(_Style, total=False):
    to: str | None
    """The form of the output, such as "index", "codb", "latex" or "hash"."""
    indices: bool | None
    """In "sexp", "haskell" and "tree", write de Bruijn indices."""
    nodes: bool | None
    """False leaves the table of nodes out of records, which makes them many times smaller."""


class _Random(TypedDict, total=False):
    count: int | None
    """How many terms, or how many cases for each property."""
    size: int | None
    """The most nodes in a term."""
    seed: int | None


class Nf(_Reading, _Reducing, _Writing, total=False):
    """Also those of a Session."""

    depth: int | None
    """Give the Böhm tree, to so many levels of arguments."""


class Convert(_Reading, _Writing, total=False):
    description: bool | None
    """With to="latex" and no text, typeset `syntax` itself."""


class Subst(_Reading, _Writing, total=False):
    set: str | Sequence[str]
    """Each is `x := TERM`."""


class Draw(_Reading, _Style, _Eta, total=False):
    to: Literal["dot"] | None
    tree: bool | None
    """Draw the syntax tree."""
    steps: bool | None
    """Draw all reductions."""
    max_terms: int | None
    """With `steps`, stop at so many terms."""


class Execute(_Program, total=False):
    bits: bool | None
    """Input and output are the characters 0 and 1."""


class Check(_Reading, _Reducing, _Style, total=False):
    up_to: Literal["alpha", "beta", "eta", "boehm"] | None
    """When terms count as equal. The default is "beta"."""


class Diff(Check, total=False):
    """Also those of `equal`."""

    stored_as: str | None
    """The form of the second text alone."""
    definitions: bool | None
    """Also compare definitions, paired by name."""
    align: bool | None
    """Pair equal terms first."""
    golden: bool | None
    """Normalise only the first text, and take the second as it is written."""


class Trace(_Reading, _Reducing, _Writing, total=False):
    next: bool | None
    """Take no step, and list all that could come next."""


class Info(_Reading, _Style, total=False):
    pass


class Type(_Reading, _Style, total=False):
    pass


class Unify(_Reading, _Writing, total=False):
    up_to: Literal["alpha", "beta", "eta"] | None
    """When the sides count as equal. The default is "alpha"."""


class Derive(_Reading, _Writing, total=False):
    proof: bool | None
    """Give the derivation, or how far it got."""
    fair: bool | None
    """Search by iterative deepening."""
    solutions: int | None
    """Give up to so many answers to each goal, or all for 0."""
    distinct: bool | None
    """Give each answer once."""


class Confluence(_Common, total=False):
    terminating: bool | None
    """Assume that the rules terminate."""
    pairs: bool | None
    """List the critical pairs."""


class Generate(_Common, _Base, _Writing, _Random, total=False):
    sort: str | None
    """The default is the last one declared."""
    all: bool | None
    """Every term of exactly that size."""
    normalising: bool | None
    """Only terms with a redex and a normal form."""
    typed: bool | None
    """Only lambda terms with a simple type."""


class Falsify(_Common, _Writing, _Random, total=False):
    property: str | None
    """Try only this one."""
    time: float | None
    """Seconds for each property, in place of a count."""
    proof: bool | None
    """Show why the premises hold, and where the conclusion fails."""
