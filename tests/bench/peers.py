"""The programs that codb is timed beside. Each function gives None if its peer is not installed."""

import pathlib
import re
import shlex
import shutil
import subprocess

HERE = pathlib.Path(__file__).parent


def haskell(source, scratch):
    """The command line of a Haskell program, which is compiled when it is first wanted."""
    folder = scratch / "ghc" / source.resolve().relative_to("/")
    program = folder / "program"
    if not program.exists() and shutil.which("ghc"):
        folder.mkdir(parents=True, exist_ok=True)
        subprocess.run(["ghc", "-v0", "-O2", "-with-rtsopts=-A4m", source, "-outputdir", folder, "-o", program], check=True)
    return shlex.quote(str(program)) if program.exists() else None


def baseline(scratch):
    return haskell(HERE / "Baseline.hs", scratch)


def maude():
    """A command line that reads a module on standard input. Maude recurses on a term's depth."""
    return shutil.which("maude") and "prlimit --stack=unlimited maude -no-banner -no-advise -no-wrap -batch"


def elpi():
    """A command line that runs the `main` of the file that follows it. Elpi recurses on a term's depth too."""
    return shutil.which("elpi") and "prlimit --stack=unlimited elpi -no-tc -test"


def maude_results(output):
    return b"\n".join(re.findall(rb"^result \S+: (.*)", output, re.MULTILINE))


def as_maude(description, terms):
    """Translates a first-order description that has no data, and its terms, a line each."""
    declarations = re.split(r"\n(?=\S)", re.sub(r"--.*", "", description).strip())
    sorts, constructors, lines = [], {}, []
    for declaration in declarations:
        if found := re.fullmatch(r"sort (\w+) =(.*)", declaration, re.DOTALL):
            sorts.append(found[1])
            for alternative in found[2].split("|"):
                name, *fields = re.findall(r"\w+", alternative)
                constructors[name] = fields
                lines.append(f"op {name} : {' '.join(f'S{field}' for field in fields)} -> S{found[1]} .")

    def variables_of(pattern):
        kinds, expected = {}, []
        for word in re.findall(r"\w+", pattern):
            kind = expected.pop() if expected else None
            if word in constructors:
                expected += reversed(constructors[word])
            else:
                kinds[word] = kind
        return kinds

    for declaration in declarations:
        if found := re.fullmatch(r"rule \w+:(.*)~>(.*)", declaration, re.DOTALL):
            kinds = variables_of(found[1])
            equation = re.sub(r"\w+", lambda word: f"{word[0]}:S{kinds[word[0]]}" if word[0] in kinds else word[0],
                              f"{found[1]} = {found[2]}")
            lines.append(f"{'ceq' if ' if ' in equation else 'eq'} {equation} .")
    return "\n".join(["fmod M is", f"sorts {' '.join(f'S{sort}' for sort in sorts)} .", *lines, "endfm",
                      "set show command off .", *(f"red {term} ." for term in terms.splitlines()), "quit", ""])
