"""--numerals, and the warning that --values gives without it."""

import itertools
import operator

from harness import INSTRUMENTED, Case, main

LARGE = 50_000 if INSTRUMENTED else 1_000_000
SCOTT = ("--numerals", "scott")


class Numerals(Case):
    def test_only_the_chosen_kind_is_printed_as_digits(self):
        terms = [r"\a b. a", r"\a b. b", r"\a b. a b", r"\a b. b (\c d. c)", r"\a b. a (\c d. d)"]
        for kind, digits in (("church", [None, "0", "1", None, None]), ("scott", ["0", None, None, "1", None])):
            for option in ("--values", "--fold"):
                done = self.codb("--numerals", kind, option, stdin="\n".join(terms))
                self.assertEqual([line if line.isdigit() else None for line in done.stdout.splitlines()], digits)
                self.assertEqual(done.stderr, "")
                self.codb("diff", "--numerals", kind, "-e", "\n".join(terms), "-e", done.stdout)

    def test_the_prelude_computes_with_scott_numerals(self):
        arithmetic = {"add": operator.add, "sub": lambda m, n: max(m - n, 0), "mul": operator.mul, "pow": operator.pow}
        comparisons = {"eq": operator.eq, "lt": operator.lt, "leq": operator.le, "gt": operator.gt, "geq": operator.ge}
        claims = ["succ 4 == 5", "pred 5 == 4", "pred 0 == 0", "iszero 0 == true", "iszero 3 == false",
                  "sum (cons 2 (cons 3 nil)) == 5", "length (cons a (cons b nil)) == 2", "length nil == 0"]
        for m, n in itertools.product(range(4), repeat=2):
            claims += [f"{name} {m} {n} == {work(m, n)}" for name, work in arithmetic.items()]
            claims += [f"{name} {m} {n} == {str(holds(m, n)).lower()}" for name, holds in comparisons.items()]
        for strategy in ("auto", "applicative"):
            self.codb("check", "--prelude", *SCOTT, "--strategy", strategy, stdin="\n".join(claims))

    def test_large_literals(self):
        self.assertEqual(self.out(*SCOTT, "--values", "-e", rf"{LARGE} no (\p. p)"), f"{LARGE - 1}\n")
        self.assertIn("memory limit", self.out(*SCOTT, "--max-memory", "4M", "-e", "20000000", status=3))

    def test_loaded_files_and_the_prompt(self):
        self.write("one.lam", "one = 1")
        self.assertEqual(self.out("repl", *SCOTT, "--load", "one.lam", stdin="one a (\\p. p b c)\n0 a b\n"), "b\na\n")

    def test_the_warning_comes_once_and_at_the_first_place(self):
        text = "\\a b. b\n" * 3000 + "\\a b. a\n" * 3000
        for jobs in (1, 4):
            warnings = self.codb("--values", "-j", jobs, stdin=text).stderr
            self.assertEqual(warnings.count("warning"), 1)
            self.assertIn(":3001:", warnings)
        self.assertEqual(self.codb("repl", "--values", stdin="\\a b. a\n" * 2).stderr.count("warning"), 1)

    def test_no_warning_where_it_is_not_printed(self):
        for arguments in (["-e", r"\z s. s (\z s. z)"], ["--prelude", "-e", "true"], ["--to", "index", "-e", r"\a b. a"]):
            self.assertEqual(self.codb("--values", *arguments).stderr, "")


main()
