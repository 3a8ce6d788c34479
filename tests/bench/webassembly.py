"""The npm package under Node, beside the command's interpreter: neither translates to native code."""

import json
import pathlib
import shlex

from timing import Runner, time_in_turns

HERE = pathlib.Path(__file__).parent


def _call_for(path):
    if path.suffix == ".syn":
        return "nf", {"syntax": str(path)}, path.with_suffix(".terms")
    if path.parent.name == "iteration":
        return "check", {"prelude": True}, path
    return ("check", {}, path) if path.parent.name == "conversion" else ("nf", {"to": "blc"}, path)


def _compare(bench, path):
    """Node's start is left out. In a first call V8 is still compiling, so a second is timed too."""
    command, options, source = _call_for(path)
    flags = [f"--{name}" if value is True else f"--{name}={value}" for name, value in options.items()]
    log = bench.file("calls", "")
    native = Runner("interpreter", f"env CODB_NATIVE=off {bench.codb} {command} -j 1 {shlex.join(flags)}", source)
    node = Runner("node", shlex.join(["node", str(HERE / "webassembly.mjs"), str(log), command, json.dumps(options)]), source)
    time_in_turns([native, node], bench.options.runs, bench.scratch, bench.options.timeout)
    fault = native.fault or node.fault or ("wrong answer" if node.digest != native.digest else "")
    if fault:
        bench.faults += 1
        print(f"| {path.stem} | {fault} | | |", flush=True)
        return
    timed_runs = [map(float, line.split()) for line in log.read_text().splitlines()[1:]]
    first, second = (Runner("call", "", seconds=list(seconds)) for seconds in zip(*timed_runs, strict=True))
    ratios = f"{native.times_as_long_as(first):.2f}×, and {native.times_as_long_as(second):.2f}× in a second call"
    print(f"| {path.stem} | {first.time:.4f} | {node.megabytes:.0f} | {native.name}: {ratios} ({native.time:.4f} s) |", flush=True)


def suite(bench, files):
    patterns = "lambda/*.lam", "conversion/*.lam", "iteration/*.lam", "rules/*.syn"
    for path in files or [path for pattern in patterns for path in sorted((HERE / "workloads").glob(pattern))]:
        _compare(bench, path)
