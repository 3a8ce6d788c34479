"""Garbage collection under the stepper and `derive`: it changes nothing that is printed, and bounds memory."""

import os
import random
import re

import judgements as model
from harness import ROOT, Case, main

SEEDS = range(int(os.environ.get("CODB_SEEDS", "12")))
WHILE = ROOT / "tests/bench/workloads/loops/while.syn"
MANY_NAMES = [f"v{n}" for n in range(150)]  # so that thinnings are trees

REWRITING = """
sort t = z | s(t) | n(int) | text(string) | p(t, t) | lam([t]t) | app(t, t) | same(t, t) | half(t) | even(t) | down(t, t)
rule beta: app(lam(x. b[x]), a) ~> b[a]
rule eta: lam(x. app(f, x)) ~> f
rule same: same(x, x) ~> text("same")
rule half: half(s(s(x))) ~> half(x)
rule even: even(x) ~> s(z) if half(x) == half(z)
rule odd: even(s(x)) ~> z if even(x) == s(z)
rule down: down(n(k), x) ~> down(n(k - 1), same(even(x), p(even(x), n(k)))) if k > 0
rule join: p(text(a), text(b)) ~> text(a ++ b)
"""

# Each judgement but `loop` is one way for a turn of a loop to leave something behind.
SEARCHING = """
sort t = a | b | c(t, t) | n(int) | first(t, t) | lam([t]t)
judgement ok(t)
infer ok_a: ok(a)
infer ok_any: ok(_)
judgement pick(t)
infer pick_a: pick(a)
infer pick_b: pick(b)
judgement same(t, t)
infer same: same(x, x)
judgement seen(t)
judgement never
judgement loop(int, t, t)
"""
PREMISES = ["ok(a)", "ok(x)", "pick(u#)", "pick(u#) and u# == b", "u# != a and u# == c(x, n(k))", "u# != b and pick(u#)",
            "i# == j# + 1 and j# == k", "same(f#[a], b) and same(lam(v. f#[v]), lam(v. b))", "same(u#, w#) and same(w#, x)",
            "(seen(x) => seen(u#))", "(all v. seen(c(v, n(k))) => (seen(c(v, u#)) and ok(v)))",
            "first(u#, a) == b and u# == c(b, x)", "same(lam(v. c(v, u#)), lam(v. g#[v]))", "same(c(r, u#), c(w#, n(k)))"]
NEXT = ["loop(k - 1, x, r)", "loop(k - 1, n(k), r)", "loop(k - 1, c(x, _), r)", "loop(k - 1, x, q) and r == c(q, a)",
        "r == c(n(k), q) and loop(k - 1, x, q)", "loop(k - 1, x, _)", "all v. seen(v) => loop(k - 1, x, r)"]


def lambda_term(chance, size, names):
    if size <= 1:
        return chance.choice(names[-3:] if chance.random() < 0.7 else names)
    if chance.random() < 0.4:
        name = chance.choice("xyz")
        return f"(\\{name}. {lambda_term(chance, size - 1, [*names, name])})"
    share = chance.randrange(1, size)
    function = chance.choice(["2", "3", "(\\x. x x)"]) if chance.random() < 0.3 else lambda_term(chance, share, names)
    return f"({function} {lambda_term(chance, size - share, names)})"


def described_term(chance, size, names):
    if size <= 1:
        return chance.choice(["z", "s(s(s(z)))", "s(s(z))", 'text("a")', names[-1], chance.choice(names)])
    one, other = (described_term(chance, size // 2, names) for _ in range(2))
    name = chance.choice("xy")
    function = f"lam({name}. {described_term(chance, size // 2, [*names, name])})"
    return chance.choice([f"s({one})", f"even({one})", f"p({one}, {other})", f"same({one}, {one})", function,
                          f"app({function}, {one})", f"down(n({chance.randrange(4)}), {one})"])


def random_loop(chance):
    body = " and ".join(chance.choice(PREMISES).replace("#", str(at)) for at in range(chance.randrange(1, 4)))
    rules = [f"infer turn: loop(k, x, r) if k > 0 and {body} and {chance.choice(NEXT)}",
             chance.choice(["infer end: loop(0, x, x)", "infer end: loop(0, _, a)", "infer end: loop(0, _, _)"])]
    chance.shuffle(rules)
    if "first" in body or chance.random() < 0.2:
        rules.append("rule first: first(c(x, _), _) ~> x")
    return SEARCHING + "\n".join(rules)


class Unchanged(Case):
    def compare(self, *arguments, stdin):
        """Returns what was printed, and the steps that were taken in all."""
        printed = []
        for setting in ("off", "often"):
            done = self.codb(*arguments, "--stats", "-j", 1, stdin=stdin, status=None, env={**os.environ, "CODB_COLLECT": setting})
            self.assertIn(done.returncode, (0, 1, 3), done.stderr[-500:])
            # Where the dead ?m[x] was solved by ?1, a reason for doubt may show that as ?1 or as ?1[x].
            results = re.sub(r"(?m)^(undecided: .*?\?\d+).*", r"\1", done.stdout)
            printed.append((done.returncode, results.split("\n"), re.sub("time .*", "", done.stderr).split("\n")))
        for without, with_it in zip(*printed, strict=True):
            self.assertEqual(without, with_it, arguments)
        return printed[0][1], sum(map(int, re.findall(r"(\d+) (?:\w+ )?steps", "".join(printed[0][2]))))

    def test_it_is_seen_to_collect(self):
        def memory(setting):
            stats = self.codb("--stats", "--strategy", "normal", "-e", r"3 10 (\x. x) a", env={**os.environ, "CODB_COLLECT": setting})
            return re.search("memory (.*)", stats.stderr)[1]

        self.assertNotEqual(memory("often"), memory("off"))

    def test_beta_steps(self):
        steps = 0
        for seed in SEEDS:
            chance = random.Random(seed)
            names = MANY_NAMES if seed % 3 == 0 else ["f", "g"]
            scope = ", ".join(names) + " |- "
            terms = "\n".join(scope + lambda_term(chance, chance.randrange(5, 40), names) for _ in range(15))
            strategy = ["normal", "applicative", "head", "name", "value"][seed % 5]
            options = ["--strategy", strategy, *chance.choice([[], ["--keep-names"]]), *chance.choice([[], ["--eta"]])]
            steps += self.compare(*options, "--max-steps", 200, "--max-output", "20K", stdin=terms)[1]
            self.compare("trace", *options, "--fold", "--max-steps", 15, "--max-output", "20K", stdin=terms)
        self.assertGreater(steps, 1000)

    def test_rules(self):
        self.write("rules.syn", REWRITING)
        steps = 0
        for seed in SEEDS:
            chance = random.Random(seed)
            names = MANY_NAMES if seed % 3 == 0 else ["f", "g"]
            scope = ", ".join(f"{name}: t" for name in names) + " |- "
            terms = "\n".join(scope + described_term(chance, chance.randrange(5, 60), names) for _ in range(20))
            options = ["--syntax", "rules.syn", "--strategy", ["normal", "applicative", "normal", "value"][seed % 4],
                       *chance.choice([[], ["--keep-names"]]), "--max-output", "20K"]
            steps += self.compare(*options, "--max-steps", 300, stdin=terms)[1]
            self.compare("trace", *options, "--max-steps", 15, stdin=terms)
        self.assertGreater(steps, 1000)

    def test_random_inference_rules(self):
        for seed in SEEDS:
            chance = random.Random(seed)
            self.write("rules.syn", model.description(model.random_rules(chance)))
            goals = "\n".join(model.text(model.random_premise(chance, 4, ["?a", "?b"], [], chance.randrange(4))) for _ in range(25))
            options = [[], ["--solutions", 0], ["--fair", "--solutions", 3]][seed % 3]
            self.compare("derive", "--syntax", "rules.syn", *options, stdin=goals)

    def test_random_loops(self):
        lines = []
        for seed in range(3 * len(SEEDS)):
            chance = random.Random(seed)
            self.write("rules.syn", random_loop(chance))
            goals = "\n".join(f"{before}loop({turns}, {start}, {result}){after}" for before, turns, start, result, after in (
                ("", 70, "a", "?r", ""), ("", 20, "b", "b", ""), ("", 5, "a", "?r", " and never"), ("", 30, "a", "a", " and never"),
                ("pick(?x) and ", 4, "?x", "?r", " and ?x == b"), ("", 5, "?x", "c(?r, ?s)", " and ?x != a")))
            options = [[], [], ["--solutions", 3], ["--fair"]][seed % 4]
            lines += self.compare("derive", "--syntax", "rules.syn", "--max-steps", 2000, *options, stdin=goals)[0]
        for start in ("?r :=", "yes", "no:", "undecided:"):
            self.assertTrue(any(line.startswith(start) for line in lines), start)


def count_down(turns):
    return f"while(get(a), seq(set(a, add(get(a), num(-1))), set(b, add(get(b), num(2))))), state({turns}, 0)"


class Bounded(Case):
    def needs_collection(self, *arguments, answer, limit="2M"):
        arguments = [*arguments, "--max-memory", limit]
        self.assertEqual(self.out(*arguments, env={**os.environ, "CODB_COLLECT": ""}).splitlines()[-1], answer)
        self.assertIn("memory limit", self.codb(*arguments, status=3, env={**os.environ, "CODB_COLLECT": "off"}).stderr)

    def test_beta_steps(self):
        for strategy in ("normal", "name"):
            self.needs_collection("--strategy", strategy, "-e", r"5 10 (\x. x) a", answer="a")

    def test_wide_thinnings(self):
        """Each turn rotates more variables than fit in a word."""
        names = MANY_NAMES[:67]
        turn = rf"(\{' '.join(names)} k. k {' '.join(names[1:] + names[:1])})"
        start = f"(\\k. k {' '.join(names)})"
        self.needs_collection("--strategy", "normal", "-e", rf"{start} (67 (\k. \{' '.join(names)}. {turn} {' '.join(names)} k) f)",
                              answer="f " + " ".join(names), limit="6M")

    def test_numbers_and_strings(self):
        self.write("rules.syn", """sort t = z | count(int, t) | say(int, string)
            rule count: count(n, x) ~> count(n - 1, x) if n > 0
            rule say: say(n, s) ~> say(n - 1, s ++ "0123456789") if n > 0
            rule said: say(0, _) ~> z""")
        for term, answer in (("count(50000, z)", "count(0, z)"), ('say(1000, "")', "z")):
            self.needs_collection("--syntax", "rules.syn", "--strategy", "normal", "-e", term, answer=answer)

    def test_trace(self):
        self.write("rules.syn", "sort t = count(int) rule count: count(n) ~> count(n - 1) if n > 0")
        self.needs_collection("trace", "--syntax", "rules.syn", "--max-steps", 0, "-e", "count(20000)", answer="count(0)")

    def test_semantics_in_three_styles(self):
        for judgement in ("big", "small", "plugged"):
            self.needs_collection("derive", "--syntax", WHILE, "-e", f"{judgement}({count_down(3000)}, ?s)", answer="?s := state(0, 6000)")

    def test_whatever_a_turn_leaves_behind(self):
        for premises in ("ok(a) and pick(u)", "u != a and u == n(k)", "same(f[a], b) and same(lam(v. f[v]), lam(v. b))",
                         "(all v. seen(n(k)) => seen(u))", "first(u, a) == b and u == c(b, n(k))"):
            self.write("rules.syn", SEARCHING + f"""rule first: first(c(x, _), _) ~> x
                infer end: loop(0, _, a)
                infer turn: loop(k, x, r) if k > 0 and {premises} and loop(k - 1, n(k), r)""")
            self.needs_collection("derive", "--syntax", "rules.syn", "-e", "loop(8000, a, a)", answer="yes")

    def test_a_failure_is_reported_though_there_is_no_room_to_explain_it(self):
        self.write("rules.syn", SEARCHING + "infer turn: loop(k, x, r) if k > 0 and loop(k - 1, n(k), r)")
        self.assertEqual(self.out("derive", "--syntax", "rules.syn", "--max-memory", "2M", "-e", "loop(20000, a, a)", status=1),
                         "no: there is no derivation\n")


main()
