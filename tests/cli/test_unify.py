"""`unify` on streams, folders and large problems, and at its limits."""

from harness import INSTRUMENTED, Case, main

MIXED = "?a == f b\nf == g\n?m[c] == c\nf == f\n"
DEEP = 100_000 if INSTRUMENTED else 1_000_000


def nested(core, function="f"):
    return f"{function} (" * DEEP + core + ")" * DEEP


class Batches(Case):
    def test_records(self):
        records = self.records("unify", stdin=MIXED, status=1)
        self.assertEqual([(record["line"], record["answer"], record["holds"], record.get("images")) for record in records],
                         [(1, "yes", True, {"?a": "f b"}), (2, "no", False, None), (3, "undecided", False, None), (4, "yes", True, {})])
        self.assertEqual([record["text"] for record in records], self.out("unify", stdin=MIXED, status=1).splitlines())

    def test_threads_change_nothing(self):
        text = "".join(f"?a == f c{at} and ?b == ?a\n{MIXED}" for at in range(5000))
        self.assert_same(self.out("unify", "-j", 4, stdin=text, status=1), self.out("unify", "-j", 1, stdin=text, status=1))

    def test_each_line_is_answered_at_once(self):
        process = self.start("unify", "--lines")
        for name in (b"b", b"c"):
            process.stdin.write(b"?a == " + name + b"\n")
            process.stdin.flush()
            self.assertEqual(process.stdout.readline(), b"?a := " + name + b"\n")

    def test_a_folder(self):
        self.write("in/one.lam", "\ufeff?a == b\r\n  and ?c == ?a")
        self.write("in/more/two.lam", "f == g\n")
        done = self.codb("unify", "in", "--out-dir", "out", status=1)
        self.assertEqual(self.files("out"), ["more/two.answers", "one.answers"])
        self.assertEqual((self.folder / "out/one.answers").read_text(), "?a := b; ?c := b\n")
        self.assertIn("2 problems: 1 done", done.stderr)


class Sizes(Case):
    def test_deep_terms(self):
        self.assert_same(self.out("unify", stdin=rf"\x y z. ?m[y, x] == \x y z. {nested('y ?n[z]', 'x')}"),
                         f"?m := a b. {nested('a ?1', 'b')}; ?n := a. ?1\n")
        self.assertIn("?a would contain itself", self.out("unify", stdin=f"?a == {nested('f ?a')}", status=1))

    def test_deep_binders_and_spines(self):
        lambdas = r"\x. " * DEEP
        self.assertEqual(self.out("unify", stdin=f"{lambdas}?m[x] == {lambdas}f x"), "?m := a. f a\n")
        self.assertEqual(self.out("unify", stdin=rf"\x. ?m[x] == \x. f x and {'?m[' * DEEP}f c{']' * DEEP} == {nested('f c')}"), "?m := a. f a\n")

    def test_a_long_chain_of_unknowns(self):
        count = DEEP // 10
        self.assert_same(self.out("unify", stdin=" and ".join(f"?x{at + 1} == ?x{at}" for at in range(count))),
                         "; ".join(f"?x{at} := ?1" for at in (1, 0, *range(2, count + 1))) + "\n")

    def test_shared_images_are_not_walked_as_trees(self):
        doubling = " and ".join(f"?{name}{at + 1} == f ?{name}{at} ?{name}{at}" for name in "xy" for at in range(80))
        self.assertIn("no: the heads differ", self.out("unify", stdin=doubling + " and g ?x80 ?x0 ?y0 == g ?y80 a b", status=1))
        self.assertIn("output limit of 1M", self.out("unify", "--max-output", "1M", stdin=doubling, status=3))

    def test_shared_solutions_take_steps_in_proportion(self):
        count = 600
        links = {"": "?{c}{i} == f ?{c}{j} ?{c}{j}",
                 "[x]": r"\x y. ?{c}{i}[x] == \x y. f (\z. ?{c}{j}[z]) ?{c}{j}[x] ?p{c}{i}[x, y]",
                 "[x, y]": r"\x y. ?{c}{i}[x, y] == \x y. f (\z. ?{c}{j}[z, x]) ?{c}{j}[y, x]"}
        orders = list(range(count)), list(range(count))[::-1], [*range(0, count, 2), *range(count - 1, 0, -2)]
        problems = [" and ".join([*(link.format(c=chain, i=at, j=at + 1) for at in order for chain in "ab"), last.replace("[]", spine), "a == b"])
                    for spine, link in links.items() for order in orders
                    for last in (r"\x y. ?a0[] == \x y. ?b0[]", r"\x y. ?m == \x y. ?a0[]", rf"\x y. ?a{count}[] == \x y. g ?a0[]")]
        answers = self.out("unify", "--max-steps", 400 * count, stdin="\n".join(problems), status=1).splitlines()
        for at, answer in enumerate(answers):
            self.assertIn(f"?a{count} would contain itself" if at % 3 == 2 else "no: the heads differ in a == b", answer)
        self.assertEqual(len(answers), len(problems))

    def test_shared_solutions_of_applied_unknowns(self):
        links = [rf"\x. ?{name}{at} x == \x. f (?{name}{at + 1} x) (?{name}{at + 1} x)" for name in "ab" for at in range(200)]
        problem = " and ".join([*links, r"\x. ?a200 x == \x. c and \x. ?b200 x == \x. d and ?a0 c == ?b0 c"])
        self.assertEqual(self.out("unify", "--up-to", "beta", stdin=problem, status=1), "no: the heads differ in c == d\n")

    def test_a_solution_wakes_only_the_equations_that_have_its_unknown(self):
        count = 600
        for options, applied in ((), "?a{}[{}]"), (("--up-to", "beta"), "(?a{} {})"), (("--up-to", "eta"), "(?a{} {})"):
            sides = [applied.format(at, applied.format(at + 1, "x")) for at in range(count)] + [applied.format(count, "x")]
            problem = " and ".join(rf"\x. {side} == \x. x" for side in sides) + f" and {applied.format(0, 'c')} == d"
            self.assertEqual(self.out("unify", *options, "--max-steps", 400 * count, stdin=problem, status=1), "no: the heads differ in c == d\n")

    def test_limits(self):
        squaring = r"\x. ?f0[x] == \x. g x" + "".join(rf" and \x. ?f{at + 1}[x] == \x. ?f{at}[?f{at}[x]]" for at in range(60))
        for option, value, message in (("--max-steps", 1000, "step limit"), ("--max-memory", "20M", "memory limit"), ("--timeout", 0.05, "time limit")):
            first, second = self.out("unify", option, value, stdin=squaring + "\n?a == b", status=3).splitlines()
            self.assertIn(message, first)
            self.assertEqual(second, "?a := b")


main()
