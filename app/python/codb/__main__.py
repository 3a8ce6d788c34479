"""`python -m codb` becomes the `codb` command that was installed with this package."""

import importlib.metadata
import os
import signal
import sys


def main() -> None:
    programs = [str(file.locate()) for file in importlib.metadata.files("codb") or [] if file.name == "codb"]
    programs.append(os.path.join(os.path.dirname(os.path.dirname(__file__)), "bin", "codb"))  # by `pip install --target`
    # Python ignores these, and the command would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    for program in filter(os.path.isfile, programs):
        os.execv(program, ["codb", *sys.argv[1:]])
    print("codb: the command was not installed with this package", file=sys.stderr)
    sys.exit(2)


if __name__ == "__main__":
    main()
