"""What is timed. Each suite takes the Bench and a list of files, which is empty for the project's own."""

import os
import pathlib
import re
import shlex
import subprocess

import batches
import derivations
import peers
import problems
import scaling
import searches
import terms
from timing import Runner

WORKLOADS = pathlib.Path(__file__).parent / "workloads"
SAMPLES = pathlib.Path(__file__).parents[2] / "samples"


def _syntax(path):
    return "--syntax " + shlex.quote(str(path))


def _answer_to(bench, text):
    stated = re.search(r"Normal form: (?:the Church numeral )?(true|false|[\d,]+)\.", text)
    if not stated:
        return bench.ask("--strategy lazy --to blc", text)
    return bench.ask("convert --prelude --to blc", stated[1].replace(",", ""))


def _as_blc(bench, text):
    """Inlined, each use of a definition would be computed afresh, which would be unfair to a peer."""
    items = re.split(r"\n(?=\S)", re.sub(r"--.*", "", text).strip())
    if len(items) > 1 and all(re.match(r"\S+ *:?=", item) for item in items[:-1]):
        text = "let " + ";\n".join(items[:-1]) + "\nin " + items[-1]
    return bench.ask("convert --to blc", text)


def _normalise(bench, name, text, copies=1, threads=1, strategy="auto"):
    source = bench.file("workload.lam", (text + "\n") * copies)
    bits = bench.file("workload.blc", _as_blc(bench, text) * copies)
    others = [Runner("Baseline.hs", line, bits) for line in [peers.baseline(bench.scratch)] if line]
    for peer in bench.options.peer:
        label, line = re.fullmatch(r"(?:([\w.+-]+)=)?(.*)", peer, re.DOTALL).groups()
        others.append(Runner(label or os.path.basename(line.split()[0]), line.replace("{}", shlex.quote(str(source))), bits))
    bench.compare(name, f"-j {threads} --to blc --strategy {strategy}", source, _answer_to(bench, text) * copies, others)


def lambda_terms(bench, files):
    for path in files or sorted((WORKLOADS / "lambda").glob("*.lam")):
        _normalise(bench, path.stem, path.read_text(), bench.options.copies, bench.options.jobs)
    if not files:
        # By default parity is found to be an iterated function, which says nothing about the lazy engine.
        _normalise(bench, "parity, lazy", (WORKLOADS / "lambda/parity.lam").read_text(), strategy="lazy")
        batch = terms.random_batch(100, 75)
        _normalise(bench, "batch", batch, 200)
        _normalise(bench, "batch, two cores", batch, 200, threads=2)


def iteration(bench, files):
    """No peer finishes these. `check` exits with 0 only if every assertion holds."""
    for path in files or sorted((WORKLOADS / "iteration").glob("*.lam")):
        bench.compare(path.stem, "check --prelude -j 1", path)


def conversion(bench, files):
    """`check` exits with 0 only if every assertion holds."""
    for path in files or sorted((WORKLOADS / "conversion").glob("*.lam")):
        bench.compare(path.stem, "check -j 1", path)


def rules(bench, files):
    """Maude's results are the answers. It runs X.maude if there is one, and otherwise a translation of X.syn.

    If there is an X.hs, GHC is a peer too, beside the default strategy alone, since Haskell is lazy.
    """
    for path in files or sorted((WORKLOADS / "rules").glob("*.syn")):
        source, module = path.with_suffix(".terms"), path.with_suffix(".maude")
        if not module.exists():
            module = bench.file("workload.maude", peers.as_maude(path.read_text(), source.read_text()))
        for suffix, strategy in (("", "auto"), (", applicative", "applicative")):
            others = [Runner("Maude", line, module, peers.maude_results) for line in [peers.maude()] if line]
            if strategy == "auto" and path.with_suffix(".hs").exists():
                others += [Runner("GHC", line) for line in [peers.haskell(path.with_suffix(".hs"), bench.scratch)] if line]
            bench.compare(path.stem + suffix, f"-j 1 {_syntax(path)} --strategy {strategy}", source, None, others)


def binders(bench, _files):
    """The peer is the stepper, which defines the answers; or the engines for lambda terms."""
    for name, description, text in (("cps", WORKLOADS / "binders/cps.syn", terms.cps(1000)),
                                    ("checker", WORKLOADS / "binders/checker.syn", terms.checker(10_000)),
                                    ("factorial", SAMPLES / "goedel-t.syn", terms.factorial(9)),
                                    ("horner", SAMPLES / "derivative.syn", terms.horner(3000))):
        source, arguments = bench.file("workload.terms", text), f"-j 1 {_syntax(description)} --to hash"
        bench.compare(name, arguments + " --strategy lazy", source, None,
                      [Runner("normal", f"{bench.codb} {arguments} --strategy normal", source)])
    beta = bench.file("beta.syn", "sort tm = app(tm, tm) | lam([tm]tm)\nrule beta: app(lam(x. t[x]), s) ~> t[s]")
    for name in ("queens", "sort"):
        text = bench.ask("convert", (WORKLOADS / "lambda" / f"{name}.lam").read_text()).decode()
        built_in = Runner("built in", f"{bench.codb} -j 1", bench.file("workload.lam", text),
                          lambda output: bench.ask(f"convert {_syntax(beta)}", terms.described(output.decode())))
        bench.compare(f"{name}, described", f"-j 1 {_syntax(beta)}", bench.file("workload.terms", terms.described(text)), None, [built_in])


def small_terms(bench, _files):
    """Batches of described terms and of JSON. There is no peer: it is for `--against`. The engines, which `--stats`
    asks for, give the answers."""
    for name, text in batches.described(10_000, 6):
        syntax, source = _syntax(SAMPLES / f"{name}.syn"), bench.file("batch.terms", text)
        answer = subprocess.run([bench.options.codb, "--stats", *shlex.split(syntax), source], capture_output=True, check=False).stdout
        bench.compare(name, f"-j 1 {syntax}", source, answer)
        bench.compare(f"{name}, convert", f"convert -j 1 {syntax}", source)
    text = terms.random_batch(100, 75) * 10
    for form in ("named", "codb"):
        records = bench.ask(f"convert --json --to {form}", text)
        bench.compare(f"JSON, read {form}", "-j 1 --from json", bench.file("batch.json", records), bench.ask("", text))
        bench.compare(f"JSON, write {form}", f"convert -j 1 --json --to {form}", bench.file("batch.lam", text))


def unification(bench, _files):
    """There is no peer: it is for `--against` a build without one of the gains."""
    for name, text, answer in problems.cases():
        bench.compare(name, "unify -j 1", bench.file("problem.lam", text), answer.encode(), status=int(answer.startswith("no:")))


def derive(bench, _files):
    """Elpi's answers are the right ones. Its type checker is off, which saves it time; its occurs check stays on."""
    for name, goal in derivations.compared():
        program = derivations.PROGRAMS / name
        query = bench.file("workload.elpi", program.with_suffix(".elpi").read_text() + derivations.as_elpi(goal))
        others = [Runner("Elpi", f"{line} {query}", answer_in=derivations.words_of) for line in [peers.elpi()] if line]
        bench.compare(name, f"derive -j 1 {_syntax(program.with_suffix('.syn'))}", bench.file("goal", goal), None, others,
                      answer_in=derivations.words_of)
    for name, description, goal in derivations.growing():
        arguments = f"derive -j 1 {_syntax(description)}"
        small = Runner("a tenth", f"{bench.codb} {arguments}", bench.file("small", goal(10_000)), None)
        bench.compare(f"{name}, 100,000 deep", arguments, bench.file("large", goal(100_000)), None, [small])


def long_runs(bench, _files):
    """The peer is a run a tenth as long, which should need as much memory."""
    counter = bench.file("counter.syn", "sort t = count(int)\nrule count: count(n) ~> count(n - 1) if n > 0")
    cases = [("beta steps", "--strategy normal", lambda n: rf"{n} 10 (\x. x) a", 7),
             ("rule steps", f"--strategy normal {_syntax(counter)}", lambda n: f"count({10 ** n})", 7)]
    cases += [(f"derive, {style}", f"derive {_syntax(WORKLOADS / 'loops/while.syn')}",
               lambda n, style=style: f"{style}(while(get(a), set(a, add(get(a), num(-1)))), state({10 ** n}, 0), ?s)", 6)
              for style in ("big", "small", "plugged")]
    for name, arguments, question, digits in cases:
        short = Runner("a tenth", f"{bench.codb} {arguments} -j 1", bench.file("short", question(digits - 1)))
        bench.compare(f"{name}, 10^{digits} turns", f"{arguments} -j 1", bench.file("long", question(digits)), None, [short])


def growth(bench, _files):
    """The peer is the same input at a tenth of the size."""
    for name, size, description, question, answer, *flags in scaling.cases():
        syntax = _syntax(bench.file("scaling.syn", description)) if description else ""
        arguments = " ".join(["-j 1", syntax, *flags])
        small = Runner("a tenth", f"{bench.codb} {arguments}", bench.file("small", question(size)), None)
        bench.compare(f"{name}, n = {size * 10:,}", arguments, bench.file("large", question(size * 10)),
                      bench.ask(f"convert {syntax}", answer(size * 10)), [small])
    for family in searches.families():
        small, large = (family.arguments.format_map({name: shlex.quote(str(bench.file(f"{size}-{name}", text)))
                                                     for name, text in family.files(size).items()})
                        for size in (family.size, family.size * 10))
        bench.compare(f"{family.name}, n = {family.size * 10:,}", large, os.devnull, None,
                      [Runner("a tenth", f"{bench.codb} {small}", answer_in=None, status=family.status)], status=family.status)


def start_up(bench, _files):
    empty = bench.scratch / "empty"
    subprocess.run(["cc", "-O2", "-o", empty, bench.file("empty.c", "int main(void) { return 0; }")], check=True)
    trees = r"s = \t l n. n (t l n) (t l n); l = \l n. l; 60 s l == 6 (10 s) l"
    for name, arguments, text, answer in (("one tiny term", "", r"(\x y. x) p q", b"p"),
                                          ("check of 2^60 leaves", "check", trees, b"<stdin>:1: ok")):
        bench.compare(name, arguments, bench.file("tiny", text), answer, [Runner("empty C", str(empty), answer_in=None)], repeats=20)


SUITES = {"lambda": lambda_terms, "iteration": iteration, "conversion": conversion, "rules": rules, "binders": binders,
          "batches": small_terms, "unification": unification, "derivations": derive,
          "long-runs": long_runs, "scaling": growth, "start-up": start_up}


def suite_of(path):
    if path.suffix == ".syn":
        return "rules"
    return "conversion" if re.search(r"^[^-].*[=!]=", path.read_text(), re.MULTILINE) else "lambda"
