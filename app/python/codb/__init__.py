r"""Converts, normalises and compares terms with binders, and reasons about them.

    >>> import codb
    >>> codb.nf("mul 6 7", prelude=True, fold=True)
    '42'
    >>> codb.convert(r"\x. x", to="index")
    '\\ 0'
    >>> codb.equal("2 2", "4")
    True

Each command of `codb` is a function here, and a method of Session. Texts are in place of files, and
keyword arguments in place of flags: `max_steps=100` is `--max-steps 100`, and `from_` is `--from`.
Bad input raises Error, and a limit, a loop or an undecided question raises NoAnswer.
"""

from . import _engine, options
from ._results import Answer, CodbWarning, Diagnostic, Error, NoAnswer, Result
from ._sessions import ANY_SESSION, Session

__version__: str = _engine.version()

nf = ANY_SESSION.nf
convert = ANY_SESSION.convert
subst = ANY_SESSION.subst
draw = ANY_SESSION.draw
execute = ANY_SESSION.execute
equal = ANY_SESSION.equal
check = ANY_SESSION.check
diff = ANY_SESSION.diff
trace = ANY_SESSION.trace
info = ANY_SESSION.info
type = ANY_SESSION.type
unify = ANY_SESSION.unify
derive = ANY_SESSION.derive
confluence = ANY_SESSION.confluence
generate = ANY_SESSION.generate
falsify = ANY_SESSION.falsify
run = ANY_SESSION.run
del ANY_SESSION

# `type` is left out, so that `from codb import *` does not hide the built-in one.
__all__ = [
    "Answer", "CodbWarning", "Diagnostic", "Error", "NoAnswer", "Result", "Session", "options",
    "check", "confluence", "convert", "derive", "diff", "draw", "equal", "execute", "falsify", "generate", "info", "nf", "run", "subst", "trace", "unify",
]

# Tracebacks and pickles then have the public names, which stay the same from one release to the next.
for _class in (Answer, CodbWarning, Diagnostic, Error, NoAnswer, Result, Session):
    _class.__module__ = __name__
