"""Times codb on workloads, in turns with its peers, checks the answers, and prints Markdown tables.

A ratio is the median, over the runs, of the peer's time divided by codb's: more is faster.

Your own workloads are .lam files with closed terms or with assertions, or X.syn beside X.terms, and
perhaps X.maude and X.hs for the peers. If a comment says "Normal form: true." (or false, or a number),
that is the answer. Otherwise `codb --strategy lazy` gives it.
"""

import argparse
import pathlib
import shlex
import subprocess
import sys
import tempfile

import chart
import webassembly
from suites import SUITES, suite_of
from timing import Runner, digest_of, time_in_turns

CHARTED = {"Baseline.hs": "Lambda terms, beside Baseline.hs", "Maude": "Rules, beside Maude", "GHC": "Rules, beside GHC"}


def read_options():
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("what", nargs="*", metavar="SUITE|PATH",
                        help=f"any of {', '.join(SUITES)}, or workloads or folders of them; by default every suite. "
                             "With `web` first, the npm package is timed instead")
    parser.add_argument("--against", metavar="PROGRAM", help="also time another build of codb")
    parser.add_argument("--peer", action="append", default=[], metavar="[NAME=]COMMAND",
                        help="also time COMMAND on lambda terms. It gets BLC on standard input, one term a line, with "
                             "definitions as a `let`, and should print BLC; in it, {} is the workload's file. Repeatable")
    parser.add_argument("--copies", type=int, default=1, metavar="N", help="make each file of lambda terms a batch of N copies")
    parser.add_argument("--jobs", type=int, default=1, metavar="N", help="codb's threads for those files; default 1")
    parser.add_argument("--runs", type=int, default=5, metavar="N", help="the median of N is shown; default 5")
    parser.add_argument("--timeout", type=int, default=60, metavar="SECONDS", help="for each run; default 60")
    parser.add_argument("--chart", type=pathlib.Path, metavar="FILE", help="draw the ratios as SVG")
    parser.add_argument("--codb", required=True, help=argparse.SUPPRESS)
    return parser.parse_args()


def significant(number):
    return f"{number:,.0f}" if number >= 10 else f"{number:.2g}" if number < 1 else f"{number:.1f}"


class Bench:
    def __init__(self, options, scratch):
        self.options = options
        self.scratch = scratch
        self.codb = shlex.quote(options.codb)
        self.faults = 0
        self.bars = {}

    def ask(self, arguments, text):
        return subprocess.run([self.options.codb, *shlex.split(arguments)], input=text.encode(), stdout=subprocess.PIPE, check=False).stdout

    def file(self, name, contents):
        path = self.scratch / name
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return path

    def compare(self, name, arguments, source, answer=None, peers=(), repeats=1, status=0, answer_in=bytes):
        """Prints one row. Without an `answer`, the first peer's is the right one."""
        ours, peers = Runner("codb", f"{self.codb} {arguments}", source, answer_in, status=status), list(peers)
        judge = peers[0] if peers and answer is None else None
        if self.options.against:
            peers.append(Runner("the other build", f"{shlex.quote(self.options.against)} {arguments}", source, answer_in, status=status))
        time_in_turns([ours, *peers], self.options.runs * repeats, self.scratch, self.options.timeout)
        right = digest_of(answer) if answer is not None else judge and judge.digest
        if not ours.fault and right and ours.digest != right:
            ours.fault = "wrong answer"
        if ours.fault:
            self.faults += 1
            print(f"| {name} | {ours.fault} | | |", flush=True)
            return
        cells = "; ".join(self.beside(name, ours, peer) for peer in peers)
        note = "" if right or not judge else " (no answer to check against)"
        print(f"| {name}{note} | {ours.time:.4f} | {ours.megabytes:.0f} | {cells} |", flush=True)

    def beside(self, name, ours, peer):
        if peer.fault:
            return f"{peer.name}: {peer.fault}"
        ratio = peer.times_as_long_as(ours)
        if peer.name in CHARTED:
            self.bars.setdefault(CHARTED[peer.name], []).append((name, ratio))
        differs = ", another output" if peer.digest and peer.digest != ours.digest else ""
        return f"{peer.name}: {significant(ratio)}× ({peer.time:.4f} s, {peer.megabytes:,.0f} MB{differs})"


def chosen_suites(words):
    """Maps the name of a suite to its files."""
    chosen = {}
    for word in words or SUITES:
        if word in SUITES:
            chosen.setdefault(word, [])
            continue
        path = pathlib.Path(word)
        files = sorted([*path.glob("*.lam"), *path.glob("*.syn")]) if path.is_dir() else [path]
        if not files or not files[0].exists():
            sys.exit(f"bench: there is no suite or workload called {word}")
        for file in files:
            chosen.setdefault(suite_of(file), []).append(file)
    return chosen


def main():
    options = read_options()
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options, pathlib.Path(scratch))
        suites, chosen = SUITES, None
        if options.what[:1] == ["web"]:
            paths = chosen_suites(options.what[1:]).values() if options.what[1:] else []
            suites, chosen = {"web": webassembly.suite}, {"web": [path for files in paths for path in files]}
        for name, files in (chosen or chosen_suites(options.what)).items():
            print(f"\n| {name} | s | MB | Peers |\n|---|--:|--:|---|", flush=True)
            suites[name](bench, files)
    if options.chart:
        options.chart.write_text(chart.svg(bench.bars))
    sys.exit(1 if bench.faults else 0)


main()
