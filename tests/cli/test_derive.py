"""`derive` at size, at its limits, on folders, and through LaTeX."""

import shutil
import subprocess

from harness import ROOT, SAMPLES, INSTRUMENTED, Case, main

STLC = SAMPLES / "judgements/stlc.syn"
NORMALISE = ROOT / "tests/bench/workloads/derivations/normalise.syn"
DEPTH = 10_000 if INSTRUMENTED else 100_000
RULES = """
sort t = z | s(t) | lam([t]t)
judgement down(int)
infer stop: down(0)
infer step: down(n) if n > 0 and down(n - 1)
judgement copy(t, t)
infer under: copy(lam(x. b[x]), lam(x. c[x])) if all x. copy(b[x], c[x])
infer same: copy(s(a), s(a))
judgement spin
infer spin: spin if spin
judgement grow
infer grow: grow if grow and grow
judgement even(t)
infer zero: even(z)
infer two: even(s(s(n))) if even(n)
"""


class Derive(Case):
    def derive(self, goal, *options, syntax=None, status=0):
        return self.out("derive", "--syntax", syntax or self.write("rules.syn", RULES), *options, stdin=goal, status=status)

    def test_deep_derivations(self):
        self.assertEqual(self.derive(f"down({DEPTH})"), "yes\n")
        self.assertEqual(self.derive(f"down({DEPTH // 10})", "--fair", "--max-steps", DEPTH * 20), "yes\n")
        self.assertEqual(self.derive(f"down({DEPTH})", "--proof", "--json").count('"rule":"step"'), DEPTH)
        self.assertRegex(self.derive(f"even({'s(' * (2 * DEPTH + 1)}z{')' * (2 * DEPTH + 1)})", status=1), r"^no: cannot derive even\(s\(z\)\)")

    def test_deep_binders(self):
        lets = "app(lam(x. " * DEPTH + "x" + "), app(f, x))" * DEPTH
        self.assertEqual(self.derive(f"of(lam(f. lam(x. {lets})), ?t)", syntax=STLC), "?t := arrow(arrow(?1, ?1), arrow(?1, ?1))\n")
        self.assertEqual(self.derive(f"t = {'lam(x. ' * DEPTH}x{')' * DEPTH}\nnormal(t, ?v) and ?v == t", syntax=NORMALISE).count("lam"), DEPTH)
        self.assertEqual(self.derive(f"copy({'lam(x. ' * DEPTH}s(?a){')' * DEPTH}, ?b)").count("lam"), DEPTH)

    def test_deep_goals(self):
        for goal in ("(" * DEPTH + "down(0)" + ")" * DEPTH, "all x. spin => " * (DEPTH // 10) + "spin",
                     "(" * DEPTH + "1" + ")" * DEPTH + " > 0", "down(1) and " * DEPTH + "down(0)"):
            self.assertEqual(self.derive(goal), "yes\n")

    def test_each_limit_ends_one_goal(self):
        for goal, options, name in (("spin", ["--max-steps", 1000], "step"), ("spin", ["--timeout", 0.05, "--max-steps", 0], "time"),
                                    ("grow", ["--max-memory", "8M"], "memory"), ("down(1000)", ["--proof", "--max-output", "10K"], "output")):
            self.assertRegex(self.derive(f"{goal}\ndown(0)", *options, status=3), f"^-- no result: {name} limit.*\nyes\n")

    def test_answers_outlast_a_limit(self):
        self.assertRegex(self.derive("even(?n)", "--solutions", 0, "--max-steps", 3, status=3),
                         r"^\?n := z\n\?n := s\(s\(z\)\)\n-- no result: step limit")

    def test_files_as_people_save_them(self):
        saved = self.write("saved.syn", "\ufeff" + STLC.read_text().rstrip().replace("\n", "\r\n"))
        self.assertEqual(self.derive("\ufeffof(lam(x. x), ?t)\r\n  and ?t == ?u\r\nbase == ?t", syntax=saved),
                         "?t := arrow(?1, ?1); ?u := arrow(?1, ?1)\n?t := base\n")
        self.assertEqual(self.derive("", syntax=saved), "")

    def test_a_folder_in_threads(self):
        self.write("goals/a.terms", "of(lam(x. x), ?t)\n" * 3000)
        self.write("goals/b/c.terms", "of(lam(x. app(x, x)), ?t)")
        done = self.codb("derive", "--syntax", STLC, "goals", "--out-dir", "out", "-j", 4, status=1)
        self.assertIn("1 with the answer no", done.stderr)
        self.assertEqual(self.files("out"), ["a.answers", "b/c.answers"])
        self.assert_same((self.folder / "out/a.answers").read_text(), "?t := arrow(?1, ?1)\n" * 3000)

    def test_latex_compiles(self):
        if not shutil.which("kpsewhich") or subprocess.run(["kpsewhich", "ebproof.sty"], stdout=subprocess.DEVNULL, check=False).returncode:
            self.skipTest("ebproof is not installed")
        trees = self.derive("all x_1'. copy(s(x_1'), ?a_b[x_1']) and \"#&\" != \"\" and 7 % 2 <= 1", "--proof", "--to", "latex")
        for name in ("big-step", "stlc", "system-f"):  # the other samples' proofs are far wider than a page
            description = SAMPLES / "judgements" / f"{name}.syn"
            goals = description.with_suffix(".terms").read_text().replace("num(10)", "num(1)").replace("num(3)", "num(1)")
            trees += self.derive(goals, "--proof", "--to", "latex", syntax=description, status=1)
        self.write("proof.tex", "\\documentclass{article}\\usepackage{ebproof}\\begin{document}\n"
                   + trees.replace("\\end{prooftree}", "\\end{prooftree}\\par") + "\\end{document}\n")
        done = subprocess.run(["pdflatex", "-halt-on-error", "proof.tex"], cwd=self.folder, check=False, text=True,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE)
        self.assertEqual(done.returncode, 0, done.stdout[-1500:])


main()
