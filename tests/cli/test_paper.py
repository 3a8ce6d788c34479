"""Descriptions, traces and derivations in LaTeX compile with pdflatex, whatever their tokens are."""

import json
import shutil
import string
import subprocess
import unittest

from harness import OMEGA, SAMPLES, Case, main

FUN = r"""
sort ty = base | arrow(ty, ty)
sort tm = app(tm, tm) | lam(ty, [tm]tm) | num(int) | add(tm, tm) | say(string) | list(n: nat, tm^n)
rule beta: app(lam(_, x. b[x]), a) ~> b[a]
rule add_up: add(num(m), num(n)) ~> num(m + n) if m >= 0 and n % 2 != 7
judgement of(tm, ty)
infer t_abs: of(lam(s, x. b[x]), arrow(s, t)) if all x. of(x, s) => of(b[x], t)
infer t_say: of(say(s), base) if s != "%"
infer t_add: of(add(a, b), base) if of(a, base) and of(b, base)
notation arrow(a, b) = "$a -> $b" right 2
notation lam(t, x. b) = '\$x : $t. $b' right 1
notation add(a, b) = "$a & $b" left 6
notation app(f, a) = "$f $a" left 9
notation num(n) = "#$n"
notation say(s) = '%"$s"'
notation list(n, a) = "{$a,...}"
notation of(e, t) = "$e :: $t"
"""
SIGNS = [*(sign for sign in string.punctuation if sign not in "()\"'_?;"), "^^M", "%%", r"\\", "~>", "|->", "o_o",
         *"→←↔⟶⇒⇐⇔⟹↦↪↑↓⇑⇓⊸⊢⊣⊨≤≥≠≡≈≃≅∼≺≻⊑⊒∈∉∋⊂⊃⊆⊇∣∥∧∨∩∪⊓⊔⊎×÷±−·⋅∘•∗⋆★⊕⊗⊙▷◁◇⋄…¬⟨⟩⟦⟧⌈⌉⌊⌋∂∇∑∏∫√□∀Π⨝§中"]  # noqa: RUF001

# Where ebproof is missing, these set each sequent and each rule's name as it would, but draw no tree.
PREAMBLE = r"""\documentclass{article}\usepackage{amsmath}
\IfFileExists{ebproof.sty}{\usepackage{ebproof}}{
  \newenvironment{prooftree}{\par}{\par}\def\hypo##1{$##1$\par}\def\infer##1{\sequent}\newcommand\sequent[2][]{##1 $##2$\par}}
"""


@unittest.skipUnless(shutil.which("pdflatex"), "there is no pdflatex")
class Paper(Case):
    def compile(self, *parts):
        self.write("a.tex", PREAMBLE + "\\begin{document}\n" + "\n".join(parts) + "\\end{document}\n")
        done = subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "-no-shell-escape", "a.tex"],
                              cwd=self.folder, capture_output=True, check=False)
        log = (self.folder / "a.log").read_text(errors="replace")
        self.assertEqual(done.returncode, 0, log[-1500:])
        self.assertNotRegex(log, "Missing character|invalid in math mode")
        self.assertIn("Output written", log)

    def description(self, path):
        return self.out("convert", "--syntax", path, "--description", "--to", "latex")

    def test_sample_descriptions(self):
        paths = [path for path in sorted(SAMPLES.rglob("*.syn")) if "\nsort " in "\n" + path.read_text()]
        self.assertGreaterEqual(len(paths), 9)
        self.compile(*map(self.description, paths))

    def test_rules_traces_and_derivations_in_notations(self):
        syntax = ("--syntax", self.write("fun.syn", FUN), "--to", "latex")
        text = json.dumps(r"}\stop $ % & #1 ^^M")
        parts = [self.description("fun.syn"),
                 self.out("trace", *syntax, "-e", rf"(\x_1 : base. {{x_1 & #-2, %{text}}}) #1"),
                 self.out("derive", *syntax, "--proof", "-e", rf"\x_1 : base. x_1 & %{text} :: ?t")]
        self.assertEqual([part.count(r"\begin{align*}") for part in parts], [1, 1, 0])
        self.assertIn(r"\begin{prooftree}", parts[2])
        self.assertNotIn(r"\stop", "".join(parts))
        self.compile(*parts)

    def test_any_sign_is_a_token(self):
        lines = ["sort t = z | " + " | ".join(f"c{at}(t, t)" for at in range(len(SIGNS)))]
        for at, sign in enumerate(SIGNS):
            token = sign.replace("$", "$$")
            lines += [f"notation c{at}(a, b) = " + json.dumps(f"k{at} $a {token} {token}$b {token} end"),
                      f"rule r_{at}: c{at}(a, z) ~> a"]
        self.compile(self.description(self.write("signs.syn", "\n".join(lines))))

    def test_a_trace_that_is_cut_short(self):
        text = self.out("trace", "--to", "latex", "--arrows", "--max-steps", 3, "-e", OMEGA, status=3)
        self.assertIn("\\cdots\n\\end{align*}\n% no result: ", text)
        self.compile(text)


main()
