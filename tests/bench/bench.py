"""Times `codb -j 1 --to blc` on workloads, in turns with any peers, and checks the answers.

A workload is a .lam file with closed terms. If a comment in it says "Normal form: true." (or false,
or a number), that is its answer. Otherwise `codb --strategy lazy` gives the answer.
"""

import argparse
import os
import pathlib
import re
import shlex
import statistics
import subprocess
import sys
import tempfile

import scaling
from timing import digest_of, time_in_turns


def read_options():
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("paths", nargs="*", type=pathlib.Path, metavar="PATH",
                        help="workloads or folders of them; by default the project's own, and --scaling")
    parser.add_argument("--peer", action="append", default=[], metavar="[NAME=]COMMAND",
                        help="also time COMMAND, which should print BLC. It gets BLC on standard input, one term a line, "
                             "with definitions as a `let`; in it, {} is the workload's file. Repeatable")
    parser.add_argument("--copies", type=int, default=1, metavar="N", help="make each workload a batch of N copies")
    parser.add_argument("--scaling", action="store_true", help="time inputs of two sizes, and start-up")
    parser.add_argument("--runs", type=int, default=5, metavar="N", help="the median of N is shown; default 5")
    parser.add_argument("--best", action="store_true", help="show the fastest run, which is steadier on a shared machine")
    parser.add_argument("--timeout", type=int, default=60, metavar="SECONDS", help="for each run; default 60")
    parser.add_argument("--codb", required=True, help=argparse.SUPPRESS)
    return parser.parse_args()


class Bench:
    def __init__(self, options, scratch):
        self.options = options
        self.scratch = scratch
        self.codb = shlex.quote(options.codb)
        self.faults = 0

    def ask(self, *arguments, text):
        return subprocess.run([self.options.codb, *arguments], input=text.encode(), stdout=subprocess.PIPE, check=False).stdout

    def file(self, name, contents):
        path = self.scratch / name
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return path

    def time(self, commands, answers, runs=None):
        results = time_in_turns(commands, runs or self.options.runs, self.scratch, self.options.timeout)
        for result, answer in zip(results, answers):
            result.time = (min if self.options.best else statistics.median)(result.seconds or [0])
            result.is_right = result.digest == digest_of(answer)
        return results

    def require_right(self, *results):
        for result in results:
            result.fault = result.fault or ("" if result.is_right else "wrong answer")
            self.faults += bool(result.fault)

    def answer_to(self, text):
        stated = re.search(r"Normal form: (?:the Church numeral )?(true|false|[\d,]+)\.", text)
        if not stated:
            return self.ask("--strategy", "lazy", "--to", "blc", text=text)
        return self.ask("convert", "--prelude", "--to", "blc", text=stated[1].replace(",", ""))

    def as_blc(self, text):
        """Inlined, each use of a definition would be computed afresh, which would be unfair to a peer."""
        items = re.split(r"\n(?=\S)", re.sub(r"--.*", "", text).strip())
        if len(items) > 1 and all(re.match(r"\S+ *:?=", item) for item in items[:-1]):
            text = "let " + ";\n".join(items[:-1]) + "\nin " + items[-1]
        return self.ask("convert", "--to", "blc", text=text)

    def workload(self, path):
        text, copies = path.read_text(), self.options.copies
        source = self.file("workload.lam", (text + "\n") * copies)
        bits = self.file("workload.blc", self.as_blc(text) * copies)
        peers = [re.fullmatch(r"(?:([\w.+-]+)=)?(.*)", peer, re.DOTALL).groups() for peer in self.options.peer]
        names = ["codb"] + [name or os.path.basename(line.split()[0]) for name, line in peers]
        lines = [self.codb + " -j 1 --to blc {}"] + [line for _, line in peers]
        results = self.time([(line.replace("{}", shlex.quote(str(source))), bits) for line in lines],
                            [self.answer_to(text) * copies] * len(lines))
        ours = results[0]
        self.require_right(ours)
        for name, result in zip(names, results):
            figures = result.fault or f"{result.time:8.3f} s {result.megabytes:7.1f} MB"
            if result is not ours and not result.fault and not ours.fault:
                figures += f"   time {result.time / ours.time:6.2f}x   memory {result.megabytes / ours.megabytes:6.2f}x of codb's"
            if not result.fault and not result.is_right:
                figures += "   (its output is not the answer in BLC)"
            print(f"{path.stem if result is ours else '':12} {name:14} {figures}", flush=True)

    def scaling_case(self, name, size, description, question, answer):
        syntax = ["--syntax", str(self.file("scaling.syn", description))] if description else []
        sizes = (size, size * 10)
        small, large = self.time([(f"{self.codb} -j 1 {shlex.join(syntax)}", self.file(f"size{n}", question(n))) for n in sizes],
                                 [self.ask("convert", *syntax, text=answer(n)) for n in sizes])
        self.require_right(small, large)
        figures = small.fault or large.fault or (
            f"{large.time:7.3f} s {large.megabytes:7.1f} MB   time {large.time / small.time:5.1f}x   "
            f"memory {large.megabytes / small.megabytes:5.1f}x")
        print(f"{name:24} {sizes[0]:>7,} -> {sizes[1]:>9,} {figures}", flush=True)

    def start_up(self):
        empty = self.scratch / "empty"
        subprocess.run(["cc", "-O2", "-o", empty, self.file("empty.c", "int main(void) { return 0; }")], check=True)
        trees = r"s = \t l n. n (t l n) (t l n); l = \l n. l; 60 s l == 6 (10 s) l"
        nothing, *others = self.time(
            [(str(empty), os.devnull), (self.codb, self.file("tiny", r"(\x y. x) p q")), (self.codb + " check", self.file("trees", trees))],
            [b"", b"p", b"<stdin>:1: ok"], runs=self.options.runs * 20)
        for name, result in zip(("one tiny term", "check of 2^60 leaves"), others):
            self.require_right(result)
            print(f"{name:24}", result.fault or f"{(result.time - nothing.time) * 1000:.1f} ms more than an empty C program")


def main():
    options = read_options()
    if not options.paths and not options.scaling:
        options.paths, options.scaling = [pathlib.Path(__file__).parent / "workloads"], True
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, pathlib.Path(scratch))
        for path in options.paths:
            workloads = sorted(path.glob("*.lam")) if path.is_dir() else [path]
            if not workloads or not workloads[0].exists():
                sys.exit(f"bench: there is no workload at {path}")
            for workload in workloads:
                bench.workload(workload)
        if options.scaling:
            for case in scaling.cases():
                bench.scaling_case(*case)
            bench.start_up()
    sys.exit(1 if bench.faults else 0)


main()
