"""Whole-process timing of commands that take turns, so that they share the machine's moods."""

import dataclasses
import hashlib
import os
import shlex
import signal
import subprocess
import time


@dataclasses.dataclass
class Result:
    seconds: list = dataclasses.field(default_factory=list)
    megabytes: float = 0
    digest: str = ""  # of the output, without white space
    fault: str = ""
    time: float = 0  # what is shown of `seconds`
    is_right: bool = False


def digest_of(output):
    return hashlib.sha256(output.translate(None, b" \n")).hexdigest()


def _run(words, stdin, stdout, timeout):
    """Returns the seconds that it took, and its fault if it has one."""
    with open(stdin, "rb") as source, open(stdout, "wb") as sink:
        started = time.perf_counter()
        process = subprocess.Popen(words, stdin=source, stdout=sink, stderr=subprocess.DEVNULL, start_new_session=True)
        signal.signal(signal.SIGALRM, lambda *_: os.killpg(process.pid, signal.SIGKILL))
        signal.alarm(timeout)  # Popen's own timeout polls, which would blur short runs
        status = process.wait()
        signal.alarm(0)
        seconds = time.perf_counter() - started
    return seconds, f"over {timeout} s" if seconds >= timeout else f"exit {status}" if status else ""


def time_in_turns(commands, runs, scratch, timeout):
    """`commands` are (command line, file for standard input). A first run of each, untimed, gives
    its output and its peak memory. The timed ones write to /dev/null."""
    results = []
    for line, stdin in commands:
        output, peak = scratch / "output", scratch / "peak"
        _, fault = _run(["time", "-f", "%M", "-o", peak, *shlex.split(line)], stdin, output, timeout)
        results.append(Result(fault=fault) if fault else
                       Result([], int(peak.read_text()) / 1024, digest_of(output.read_bytes())))
    for _ in range(runs):
        for (line, stdin), result in zip(commands, results):
            if not result.fault:
                seconds, result.fault = _run(shlex.split(line), stdin, os.devnull, timeout)
                result.seconds.append(seconds)
    return results
