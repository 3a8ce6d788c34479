"""The forms sexp, haskell and tree, on texts too large for tests/cases/foreign_forms.txt."""

from harness import Case, main

DEEP = 30_000

# What stands before and after the inner term at each level, and the innermost term.
NESTINGS = {
    "sexp": ("(lam (app 0 ", "))", "0"),
    "haskell": ("Lam (App (Var 0) (", "))", "Var 0"),
    "tree": ('["lam",["app",["var",0],', "]]", '["var",0]'),
}


class ForeignForms(Case):
    def test_depth(self):
        self.write("tm.syn", "sort tm = app(tm, tm) | lam([tm]tm)")
        for form, (opener, closer, leaf) in NESTINGS.items():
            text = opener * DEEP + leaf + closer * DEEP + "\n"
            for syntax in ([], ["--syntax", "tm.syn"]):
                with self.subTest(form, syntax=syntax):
                    self.assert_same(self.out("convert", *syntax, "--from", form, "--to", form, "--indices", stdin=text), text)

    def test_a_long_input_gets_one_warning_on_any_number_of_threads(self):
        text = "\\x. x\n" * 5000 + "Lam (Var 0)\n" * 5000
        for jobs in (1, 4):
            messages = self.codb("convert", "-j", jobs, stdin=text).stderr
            self.assertEqual(messages.count("--from haskell"), 1)
            self.assertIn("<stdin>:5001:1: warning", messages)


main()
