"""Terms in declared notations nest to any depth. Quadratic work would not finish at these sizes."""

from harness import INSTRUMENTED, Case, main

DEEP = 50_000 if INSTRUMENTED else 1_000_000

DESCRIPTION = """
sort tm = add(tm, tm) | cons(tm, tm) | lam([tm]tm) | pi(tm, [tm]tm) | ann(tm, tm) | block(tm) | rec([tm]tm, [tm]tm)
notation add(a, b)       = "$a + $b"            left 6
notation cons(a, b)      = "$a :: $b"           right 5
notation lam(x. b)       = "fun $x... => $b"    right 1
notation pi(a, x. b)     = "($x : $a) -> $b"    right 1
notation ann(e, t)       = "($e : $t)"
notation block(b)        = "{$b}"
notation rec(f. e, f. b) = "rec $f = $e in $b"  right 1
"""


class DeepNotations(Case):
    def converted(self, text, *options):
        return self.out("convert", "--syntax", self.write("deep.syn", DESCRIPTION), *options, stdin=text)

    def assert_kept(self, text):
        self.assert_same(self.converted(text, "--keep-names"), text + "\n")

    def test_operators(self):
        self.assert_kept("x" + " + x" * DEEP)
        self.assert_kept("x :: " * DEEP + "x")
        self.assert_kept("x + (" * DEEP + "x + x" + ")" * DEEP)

    def test_binders(self):
        self.assert_kept("fun " + "x " * DEEP + "=> x")
        self.assert_kept("rec f = y in " * (DEEP // 4) + "f")

    def test_text_that_needs_lookahead(self):
        self.assert_kept("(x : t) -> " * (DEEP // 4) + "x")
        self.assert_kept("(x : " * (DEEP // 4) + "t" + ")" * (DEEP // 4))

    def test_a_block_of_many_lines(self):
        lines = DEEP // 4
        self.assert_same(self.converted("{x" + "\n:: x" * lines + "\n}"), "{x" + " :: x" * lines + "}\n")


main()
