"""No input crashes codb, and every limit ends in a message that names it."""

import resource

from harness import ENDLESS, GROWING, HUGE_TREE, OMEGA, SAMPLES, INSTRUMENTED, Case, main

# Still far beyond any stack, in the larger frames that a sanitizer has.
DEEP = 100_000 if INSTRUMENTED else 1_000_000


def names(count):
    return " ".join(f"x{n}" for n in range(count))


class Depth(Case):
    def round_trip(self, text, *syntax):
        named = self.out("convert", *syntax, stdin=text)
        for form in ("named", "index", "level", "codb"):
            with self.subTest(form):
                written = self.out("convert", *syntax, "--to", form, stdin=text)
                self.assert_same(self.out("convert", *syntax, "--from", form, stdin=written), named)
        return named

    def test_brackets(self):
        self.assertEqual(self.out(stdin="(" * DEEP + "x" + ")" * DEEP), "x\n")
        self.assertIn("never closed", self.codb(stdin="(" * DEEP + "x", status=2).stderr)

    def test_arguments(self):
        text = "f (" * DEEP + "f x" + ")" * DEEP + "\n"
        self.assert_same(self.round_trip(text), text)
        redex = f"(\\f. {text.strip()}) g"
        for strategy in ("auto", "hereditary", "normal", "value"):
            self.assert_same(self.out("--eta", "--strategy", strategy, stdin=redex), text.replace("f", "g"))
        self.assertIn(f"depth={DEEP + 2} ", self.out("info", stdin=text))
        self.assertIn(f"root.argument*{DEEP + 1}: x  vs  y",
                      self.out("diff", self.write("a", text), self.write("b", text.replace("x", "y")), status=1))
        for form in ("paper", "maps", "latex", "hash"):
            self.codb("convert", "--to", form, stdin=text)
        self.assertIn("cut", self.out("draw", "--to", "dot", stdin=text))

    def test_lambdas(self):
        text = "(\\y. " + "\\x. " * DEEP + "y) (\\z. z)"
        self.round_trip(text)
        self.assert_same(self.out("--to", "blc", stdin=text), "00" * (DEEP + 1) + "10\n")
        self.assert_same(self.out("--from", "blc", "--to", "index", stdin="00" * DEEP + "10"), "\\ " * DEEP + "0\n")

    def test_json_levels(self):
        record = '{"form":"index","root":' + '{"op":"lam","args":[{"binds":1,"term":' * DEEP + '{"var":0}' + "}]}" * DEEP + "}"
        table = self.out("convert", "--from", "json", "--to", "codb", "--json", stdin=record)
        self.assert_same(self.out("convert", "--from", "json", "--to", "index", stdin=table), "\\ " * DEEP + "0\n")
        self.codb("--from", "json", stdin='{"root":' + "[" * DEEP + "]" * DEEP + "}", status=2)

    def test_described_terms_and_rules(self):
        syntax = ("--syntax", SAMPLES / "goedel-t.syn")
        number = "succ(" * (DEEP // 4) + "zero" + ")" * (DEEP // 4)
        self.round_trip(number, *syntax)
        self.assert_same(self.out(*syntax, stdin=f"rec({number}, zero, p r. succ(r))"), number + "\n")
        deep_rule = self.write("deep.syn", f"sort tm = zero | succ(tm) | is(tm)\nrule deep: is({number}) ~> zero")
        self.assertEqual(self.out("--syntax", deep_rule, stdin=f"is({number})"), "zero\n")

    def test_chains(self):
        count = DEEP // 10
        links = [f"d{n + 1} = \\x. d{n} x" for n in range(count)]
        self.assertEqual(self.out(stdin="\n".join(["d0 = f", *links, f"d{count} y"])), "f y\n")
        self.assertEqual(self.out(stdin="; ".join(["let d0 = f", *links]) + f" in d{count} y"), "f y\n")

    def test_wide_scopes(self):
        wide = names(100_000)
        self.assert_same(self.out(stdin=f"(\\{wide}. {wide}) {wide}"), wide + "\n")
        self.assertEqual(len(self.out("--to", "hash", stdin=f"\\{wide}. {wide}")), 33)


class Limits(Case):
    def refused(self, cause, *arguments, status=3, **options):
        done = self.codb(*arguments, "-e", "next", status=status, **options)
        self.assertIn(cause, done.stderr)
        self.assertRegex(done.stdout, rf"\A-- no result: .*{cause}.*\nnext\n\Z")

    def test_steps(self):
        # An eager strategy's numerals triple at each step, and would fill memory long before 1000.
        for strategy, steps in (("auto", 1000), ("lazy", 1000), ("normal", 1000), ("hereditary", 10), ("applicative", 10)):
            self.refused(f"step limit of {steps} ", "--strategy", strategy, "--max-steps", steps, "-e", ENDLESS)

    def test_time(self):
        for strategy in ("auto", "normal"):
            self.refused("time limit of 0.2 s", "--strategy", strategy, "--timeout", 0.2, "--max-steps", 0, "-e", ENDLESS)

    def test_conditions_that_take_no_steps(self):
        sort = "sort n = z | s(n) | l(n) | r(n) | c(n) | d(n, n)\n"
        self.write("deep.syn", sort + "rule c: c(x) ~> z if c(s(x)) == z")
        self.write("wide.syn", sort + "rule l: d(s(n), x) ~> z if d(n, l(x)) == z\nrule r: d(s(n), x) ~> z if d(n, r(x)) == z")
        for description, term in (("deep.syn", "c(z)"), ("wide.syn", f"d({'s(' * 60}z{')' * 60}, z)")):
            options = ("--syntax", description, "--max-steps", 100, "--max-memory", "50M")
            for strategy in ("auto", "lazy", "normal", "applicative", "name"):
                self.refused("step limit of 100 ", *options, "--strategy", strategy, "-e", term)
            for command, text in (("trace", term), ("check", f"{term} == z"), ("check", f"{term} ->> z"), ("check", f"{term} -> z")):
                done = self.codb(command, *options, "-e", text, status=3)
                self.assertRegex(done.stderr, "step limit of 100 |work limit" if "->" in text else "step limit of 100 ")

    def test_a_condition_is_no_step(self):
        self.write("a.syn", "sort n = z | s(n) | c(n)\nrule c: c(x) ~> z if x == z")
        term = "c(" * 50 + "s(z)" + ")" * 50
        self.assertEqual(self.out("--syntax", "a.syn", "--strategy", "applicative", "--max-steps", 1, "-e", term), term + "\n")

    def test_output(self):
        self.refused("--to codb --json", "-e", HUGE_TREE)
        self.refused("output limit of 10 bytes", "--max-output", 10, "-e", "a_long_name_indeed")
        [record] = self.records("--to", "codb", "-e", HUGE_TREE)
        self.assertIsNone(record["text"])
        self.assertLess(len(record["nodes"]), 200)

    def test_memory(self):
        for term in (GROWING, "3 3 3 3"):
            self.refused("memory limit of 64M", "--max-memory", "64M", "-e", term)
        self.refused("memory limit of 16M", "--strategy", "normal", "--max-memory", "16M", "-e", GROWING)

    def test_strings_count_as_memory(self):
        syntax = self.write("longer.syn", 'sort t = go(string, t) | kept(string, t) | nil\n'
                            'rule longer: go(s, t) ~> go(s ++ "0123456789", kept(s, t))')
        for strategy in ("auto", "normal", "lazy", "applicative"):
            self.refused("memory limit of 16M", "--syntax", syntax, "--strategy", strategy, "--max-memory", "16M",
                         "--max-steps", 5000, "-e", 'go("", nil)')

    def test_the_process_keeps_to_the_memory_limit(self):
        if INSTRUMENTED:
            self.skipTest("a sanitizer or an emulator takes memory of its own")
        done = self.codb("--max-memory", "500M", "-e", GROWING, status=3, before=("time", "-f", "%M"))
        self.assertLess(int(done.stderr.split()[-1]), 520 << 10)

        def with_little_memory():
            resource.setrlimit(resource.RLIMIT_AS, (200 << 20, 200 << 20))

        self.refused("the system refused more memory", "-e", GROWING, preexec_fn=with_little_memory)

    def test_loops_are_reported_only_when_proved(self):
        def status_of(term, *options):
            return self.records(*options, "--max-memory", "32M", "-e", term, status=None)[0]["status"]

        for term in (OMEGA, f"\\y. y ({OMEGA})", r"(\x. x x) (\x. (\y. y) x x)", "let x = x in x", r"let f = \n. f n in f a"):
            self.assertEqual(status_of(term), "loops", term)
            self.assertEqual(status_of(term, "--strategy", "lazy"), "loops", term)
        self.assertEqual(status_of(GROWING), "limit")
        self.assertEqual(status_of(rf"100000 (\x. x) (\x y. y) ({OMEGA})"), "ok")

    def test_sizes_in_the_input(self):
        self.refused("numeral limit", "-e", "1" + "0" * 30)
        self.refused("kind depth limit", "-e", "m: " + "[" * 1000 + "tm" + "]tm" * 1000 + " |- x")
        self.refused("kind depth limit", "-e", "m[x. " + "x[x. " * 1000 + "x" + "]" * 1001)
        syntax = self.write("a.syn", "sort tm = next | tuple(n: nat, tm^n) | lit(int)")
        self.refused("count limit", "--syntax", syntax, "-e", "tuple(99999999999, a)")
        self.refused("number limit", "--syntax", syntax, "-e", "lit(99999999999999999999)")
        for number in range(150):
            self.write(f"{number}.lam", f'import "{number + 1}.lam"')
        self.assertIn("import depth limit", self.codb("0.lam", status=3).stderr)

    def test_a_shared_graph_reads_back_from_json_as_a_graph(self):
        table = self.out("--to", "codb", "--json", "-e", HUGE_TREE)
        self.assertEqual(self.out("convert", "--from", "json", "--to", "hash", stdin=table),
                         self.out("--to", "hash", "-e", HUGE_TREE))


main()
