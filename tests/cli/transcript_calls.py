"""Prints what the transcripts of tests/cases ask of codb, as calls of the library, a JSON line each.

    {"origin": "diff.txt:12", "command": "diff", "options": {"up_to": "eta"}, "inputs": ["a", "b"],
     "status": 1, "records": [...], "messages": "all of standard error"}

The tests of Python and JavaScript make each call, and must get the same answer. The transcripts
are run with a `codb` that notes its arguments, its standard input and the files about it. Inputs
become texts, and the files that a call can reach go in the option `files`. The answer is what
$CODB gives under --json for just those texts, each after -e. Standard error gets a count of what
was left out, and why.
"""

import collections
import concurrent.futures
import functools
import json
import os
import pathlib
import re
import resource
import shlex
import signal
import subprocess
import sys
import tarfile
import tempfile

import transcripts
from harness import CODB, ROOT, SAMPLES

LONGEST_TEXT = 100_000  # Linux takes no argument longer than 128K
LONGEST_OUTPUT = 500_000
MOST_SECONDS = 1  # of processor time
ONLY_ON_THE_COMMAND_LINE = {"help", "version", "command", "ext", "out-dir", "junit", "each", "csv", "against", "sheet"}
TIMED = {"timeout", "time"}
REPEATABLE = {"load", "set"}

RECORDER = f"""#!/bin/sh
PATH={shlex.quote(os.environ["PATH"])} call=$CODB_CALLS/$$
printf '%s\\0' codb "$@" > "$call.arguments"
tar --create --file "$call.tar" --exclude ./samples . 2>/dev/null
[ -c /dev/stdin ] || {{ cat > "$call.stdin"; exec < "$call.stdin"; }}
[ -z "$CODB_OUTPUT_IS_USED" ] || exec {shlex.quote(str(CODB))} "$@"
"""
# The recorder need only run the real program if what that prints may become the input of another call.
USES_OUTPUT = re.compile(r"codb.*(\|.*codb| > *[^/& ])|[$<]\(codb", re.DOTALL)


class LeftOut(Exception):
    """Says why a command has no counterpart in the library."""


def help_of(*command):
    return subprocess.run([CODB, *command, "--help"], capture_output=True, text=True, check=True).stdout


@functools.cache
def commands():
    return re.findall(r"^  ([a-z]+)  ", help_of(), re.MULTILINE)


@functools.cache
def flags_of(command):
    """For each spelling of a flag, its long name and whether it takes a value."""
    flags = {}
    for short, name, value in re.findall(r"^  (?:(-\w),)?--([\w-]+)( \S)?", help_of(command), re.MULTILINE):
        flags[short] = flags[f"--{name}"] = name, bool(value)
    del flags[""]
    return flags


@functools.cache
def samples():
    return {str(path.relative_to(ROOT)): path.read_bytes() for path in SAMPLES.rglob("*") if path.is_file()}


def as_text(contents):
    if len(contents) > LONGEST_TEXT or b"\0" in contents:
        raise LeftOut("a text is too long for -e, or has a NUL")
    try:
        return contents.decode()
    except UnicodeDecodeError:
        raise LeftOut("a text is not UTF-8") from None


def add_option(options, name, value):
    if name in ONLY_ON_THE_COMMAND_LINE or value in ("blc8", "svg"):
        raise LeftOut("an option is about files or processes")
    if name in TIMED:
        raise LeftOut("the answer depends on time")
    key = name.replace("-", "_")
    if key in REPEATABLE:
        options.setdefault(key, []).append(value)
    elif name.startswith("no-"):
        add_option(options, name.removeprefix("no-"), False)
    elif key in options:
        raise LeftOut("the command line is faulty in a way that a call cannot be")
    elif key not in ("json", "jobs"):
        options[key] = int(value) if re.fullmatch(r"0|[1-9][0-9]{0,14}", str(value)) else value


def read_input(name, stdin, files):
    contents = stdin if name == "-" else files.get(os.path.normpath(name))
    if contents is None:
        raise LeftOut("an input is a folder, or is absent")
    return as_text(contents)


def read_arguments(arguments, stdin, files):
    """Gives the command, options and inputs of a command line."""
    command = arguments.pop(0) if arguments and arguments[0] in commands() else "nf"
    if command in ("repl", "execute"):
        raise LeftOut("repl and execute give no records")
    options, inputs = {}, []
    while arguments:
        argument = arguments.pop(0)
        if argument == "-" or not argument.startswith("-"):
            inputs.append(read_input(argument, stdin, files))
            continue
        flag, _, value = argument.partition("=")
        name, takes_value = flags_of(command).get(flag, (None, False))
        if takes_value and not value and arguments:
            value = arguments.pop(0)
        elif name is None or takes_value != bool(value):
            raise LeftOut("the command line is faulty in a way that a call cannot be")
        if name == "expr":
            inputs.append(value)
        else:
            add_option(options, name, value if takes_value else True)
    reads_stdin = command not in ("generate", "confluence", "falsify") and "description" not in options
    if not inputs and (stdin is not None or reads_stdin):
        inputs.append(as_text(stdin or b""))
    if command == "draw":
        options.setdefault("to", "dot")
    return command, options, inputs


def reachable(files, texts):
    """The files whose names are in the texts, or in those files, and so on."""
    found = {}
    while texts:
        text = texts.pop()
        for name in files.keys() - found.keys():
            if os.path.basename(name) in text:
                found[name] = as_text(files[name])
                texts.append(found[name])
    return dict(sorted(found.items()))


def read_call(noted):
    """Makes a call of what the recorder noted in the files that are named after `noted`."""
    arguments = [as_text(argument) for argument in noted.read_bytes().split(b"\0")[1:-1]]
    stdin = noted.with_suffix(".stdin")
    with tarfile.open(noted.with_suffix(".tar"), "r:") as archive:
        files = samples() | {os.path.normpath(entry.name): archive.extractfile(entry).read() for entry in archive if entry.isfile()}
    command, options, inputs = read_arguments(arguments, stdin.read_bytes() if stdin.exists() else None, files)
    needed = reachable(files, [json.dumps(options, ensure_ascii=False), *inputs])
    if "syntax" in options and options["syntax"] not in needed:  # the library would take the name for a description
        raise LeftOut("an input is a folder, or is absent")
    return {"command": command, "options": options | ({"files": needed} if needed else {}), "inputs": inputs}


def command_line(call):
    line = [CODB, "--command", call["command"], "--json"]
    for key, values in call["options"].items():
        flag = key.replace("_", "-")
        if isinstance(values, bool):
            line.append(f"--{flag}" if values else f"--no-{flag}")
        elif key != "files":
            for value in values if isinstance(values, list) else [values]:
                line += [f"--{flag}", str(value)]
    return line + [word for text in call["inputs"] for word in ("-e", text)]


def answer(call):
    """Runs the command in a folder that has the call's files and no others."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile() as messages:
        for name, text in call["options"].get("files", {}).items():
            path = pathlib.Path(folder, name)
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(text.encode())
        with subprocess.Popen(command_line(call), cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=messages) as process:
            resource.prlimit(process.pid, resource.RLIMIT_CPU, (MOST_SECONDS, MOST_SECONDS))
            output = process.stdout.read(LONGEST_OUTPUT)
            if len(output) == LONGEST_OUTPUT:
                process.kill()
        if len(output) == LONGEST_OUTPUT or process.returncode == -signal.SIGKILL:
            raise LeftOut("the records take more than half a megabyte or a second")
        messages.seek(0)
        return {"status": process.returncode, "records": [json.loads(line) for line in output.split(b"\n")[:-1]], "messages": messages.read().decode()}


def calls_of(path):
    """Gives the calls of one transcript, and a reason for each run of codb that is left out."""
    text = path.read_text()
    lines = [number for number, line in enumerate(text.split("\n"), 1) if line.startswith("$ ")]
    calls, reasons = [], []
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryDirectory() as notes:
        for line, example in zip(lines, transcripts.parse(text), strict=True):
            log = pathlib.Path(notes, str(line))
            log.mkdir()
            settings = f"export CODB_CALLS={shlex.quote(str(log))} CODB_OUTPUT_IS_USED={'yes' if USES_OUTPUT.search(example.command) else ''}\n"
            transcripts.Example(settings + example.command).run(pathlib.Path(folder))
            found = []
            for noted in log.glob("*.arguments"):
                try:
                    call = read_call(noted)
                    found.append({"origin": f"{path.name}:{line}", **call, **answer(call)})
                except LeftOut as reason:
                    reasons.append(str(reason))
            calls += sorted(found, key=json.dumps)
    return calls, reasons


def main():
    taken, left_out = 0, collections.Counter()
    with tempfile.TemporaryDirectory() as folder, concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
        recorder = pathlib.Path(folder, "codb")
        recorder.write_text(RECORDER)
        recorder.chmod(0o755)
        os.environ["PATH"] = f"{folder}{os.pathsep}{os.environ['PATH']}"
        for calls, reasons in pool.map(calls_of, sorted((ROOT / "tests/cases").glob("*.txt"))):
            taken += len(calls)
            left_out.update(reasons)
            for call in calls:
                print(json.dumps(call))
    print(f"{taken} of {taken + left_out.total()} runs of codb are taken", file=sys.stderr)
    for reason, count in left_out.most_common():
        print(f"{count:5} left out: {reason}", file=sys.stderr)


if __name__ == "__main__":
    main()
