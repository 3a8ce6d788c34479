"""diff against stored results, and its alignment against a plain longest common subsequence."""

import random
from xml.etree import ElementTree

from harness import ENDLESS, OMEGA, SAMPLES, Case, main


def longest_common(left, right):
    row = [0] * (len(right) + 1)
    for one in left:
        above = row[:]
        for at, other in enumerate(right):
            row[at + 1] = above[at] + 1 if one == other else max(row[at], above[at + 1])
    return row[-1]


class StoredResults(Case):
    def setUp(self):
        super().setUp()
        self.write("terms/a.lam", "unused = \\x. x\n2 2\n\\x y. x\n2 == 2")
        self.write("terms/deep/b.terms", "(\\x. x) (\\p q. q p)")

    def test_every_form(self):
        ways = [(["--to", form], []) for form in ("named", "codb", "blc", "hash")]
        ways += [(["--to", form, "--json"], []) for form in ("named", "index", "level", "codb", "blc", "hash")]
        ways += [(["--to", form], ["--stored-as", form]) for form in ("index", "level")]
        for storing, comparing in ways:
            with self.subTest(storing):
                self.setUp()
                self.codb("terms", *storing, "--out-dir", "expected")
                for options in ([], ["--align", "--keep-names"]):
                    done = self.codb("diff", "terms", "expected", *comparing, *options)
                    self.assertEqual(done.stderr, "codb: 3 pairs: 3 equal\n")
                self.write("terms/a.lam", "2 2\n\\x y. y")
                self.assertIn("a.lam:2: differs", self.out("diff", "terms", "expected", *comparing, status=1))

    def test_indices_are_not_guessed(self):
        self.codb("terms", "--to", "level", "--out-dir", "expected")
        self.assertIn("--stored-as level", self.codb("diff", "terms", "expected", status=2).stderr)

    def test_a_stored_failure_is_undecided(self):
        self.write("terms/a.lam", f"{OMEGA}\n2")
        for form in ("named", "codb", "blc", "hash"):
            self.codb("terms", "--to", form, "--out-dir", form, status=3)
            self.assertIn("3 pairs: 2 equal, 1 undecided", self.codb("diff", "terms", form, status=3).stderr)

    def test_hashes_of_open_terms(self):
        self.write("terms/a.lam", "(\\x y. x) b a\nz, y |- y\n\\x. f x")
        self.codb("terms", "--to", "hash", "--out-dir", "terms/expected")
        self.codb("diff", "terms", "terms/expected")
        self.codb("diff", "--up-to", "eta", "terms/expected", "terms")
        self.write("terms/expected/stale.hash", "0" * 32)
        self.assertIn("stale.hash: only here", self.out("diff", "terms", "terms/expected", status=1))
        self.assertIn("32 hex digits", self.out("diff", "-e", "x", self.write("bad.hash", "abc"), status=2))

    def test_hashes_among_terms_are_passed_over(self):
        self.codb("terms", "--out-dir", "expected")
        self.write("expected/a.hash", "anything")
        self.write("terms/download.hash", "anything")
        self.codb("diff", "terms", "expected")


class Golden(Case):
    def verdicts(self, *arguments):
        records = self.records("diff", "--golden", *arguments, status=None)
        return [record["equal"] if record["status"] == "ok" else record["status"] for record in records]

    def test_every_stored_form(self):
        ways = [(["--to", form], []) for form in ("named", "codb", "blc", "hash")] + [(["--json"], [])]
        ways += [(["--to", form], ["--stored-as", form]) for form in ("index", "level")]
        for storing, comparing in ways:
            with self.subTest(storing):
                self.setUp()
                self.write("terms/a.lam", f"{OMEGA}\n2 2\n{OMEGA} 1")
                self.codb("terms", *storing, "--out-dir", "expected", status=3)
                self.codb("convert", "terms", *storing, "--out-dir", "unreduced")
                for options in (comparing, [*comparing, "--align"]):
                    self.assertEqual(self.verdicts("terms", "expected", *options), [True] * 3)
                    self.assertEqual(self.verdicts("terms", "unreduced", *options), [False] * 3)
                self.write("terms/a.lam", f"2 2\n{OMEGA}")
                self.assertEqual(self.verdicts("terms", "expected", *comparing), [False] * 3)
                self.assertEqual(self.verdicts("terms", "expected", *comparing, "--align"), [False, True, True])

    def test_only_a_proved_loop_matches_a_stored_one(self):
        loop, limit = "-- no result: the term loops", "-- no result: step limit of 9 reached"
        for left, right, verdict in [(OMEGA, loop, True), (loop, loop, True), ("x", loop, False), (OMEGA, "x", False),
                                     (loop, OMEGA, False), (ENDLESS, loop, "limit"), (ENDLESS, limit, "limit"),
                                     (OMEGA, limit, "limit"), (limit, limit, "limit"), (ENDLESS, ENDLESS, False),
                                     (OMEGA, "-- no result: it may loop", "loops")]:
            with self.subTest(left=left, right=right):
                self.assertEqual(self.verdicts("--max-steps", 10_000, "-e", left, "-e", right), [verdict])

    def test_normal_is_what_the_reduction_says(self):
        def says(left, right, *options):
            return self.out("diff", "--golden", *options, "-e", left, "-e", right, status=None)

        self.assertEqual(says(r"\x. f x", r"\y. f y"), "")
        self.assertEqual(says(r"\x. f x", "f", "--eta"), "")
        self.assertIn("not yet normal", says(r"\x. f x", r"\x. f x", "--up-to", "eta"))
        self.assertIn("not yet normal", says("1 f x", "1 f x", "--up-to", "alpha"))
        self.assertEqual(says(r"(\f x. f x) (\y. y)", r"\x. (\y. y) x", "--strategy", "value"), "")
        self.assertIn(" at root.body: ", says(r"(\f x. f x) (\y. y)", r"\x. x", "--strategy", "value"))
        described = ("--syntax", SAMPLES / "system-f.syn")
        self.assertEqual(says("app(lam(t, x. x), lam(t, y. y))", "lam(t, y. y)", *described), "")
        self.assertIn("not yet normal", says("lam(t, y. y)", "app(lam(t, x. x), lam(t, y. y))", *described))


class CaseNames(Case):
    def names(self, *arguments):
        report = ElementTree.fromstring(self.out(*arguments, "--junit", "-", status=None))
        return [case.get("name") for case in report.iter("testcase")]

    def test_a_later_case_gives_way(self):
        self.write("t/a.lam", "a == a\nb == b")
        self.write("t/b.lam", "a == a\nc == c")
        self.assertEqual(self.names("check", "t", "t/a.lam"), [
            "line 1: a == a", "line 2: b == b", "line 1: a == a [t.b_lam]", "line 2: c == c",
            "line 1: a == a #2", "line 2: b == b #2"])

    def test_a_unique_name_is_kept(self):
        self.write("a.lam", "a == a -- c")
        self.write("b.lam", "a == a -- c #2")
        self.assertEqual(self.names("check", "a.lam", "a.lam", "b.lam"),
                         ["line 1: a == a -- c", "line 1: a == a -- c #3", "line 1: a == a -- c #2"])

    def test_marking(self):
        for student in "abc":
            self.write(f"class/{student}.lam", "two = 2")
        self.assertEqual(len(set(self.names("check", "-e", "two == 2", "--each", "class"))), 3)


class Alignment(Case):
    def test_as_many_terms_as_can_be_are_paired(self):
        generator = random.Random(1)
        expected = {}
        for number in range(400):
            sides = [generator.choices("abcde"[:generator.randint(1, 5)], k=generator.randint(1, 30)) for _ in "lr"]
            self.write(f"l/{number}.lam", "\n".join(sides[0]))
            self.write(f"r/{number}.lam", "\n".join(f"(\\x. x) {name}" for name in sides[1]))
            expected[f"l/{number}.lam"] = longest_common(*sides)
        found = dict.fromkeys(expected, 0)
        for record in self.records("diff", "--align", "l", "r", status=1):
            if record["equal"]:
                found[record["source"]] += 1
        self.assertEqual(found, expected)

    def equal_pairs(self, left, right):
        self.write("a.lam", "\n".join(left))
        self.write("b.lam", "\n".join(right))
        records = self.records("diff", "--align", "a.lam", "b.lam", status=1)
        pairs = [(record["line"], record["other_line"]) for record in records if record["equal"]]
        self.assertTrue(all(left[one - 1] == right[other - 1] for one, other in pairs))
        self.assertEqual(len(records) + sum(record["other_line"] is not None for record in records), len(left + right))
        return len(pairs)

    def test_files_that_differ_widely(self):
        generator = random.Random(2)
        names = [f"x{number}" for number in range(4000)]
        self.assertEqual(self.equal_pairs(names, names[1500:] + names[:1500]), 2500)
        self.assertEqual(self.equal_pairs(["a"] * 2000 + ["b"] * 2000, ["b"] * 2000 + ["a"] * 2000), 2000)
        repeats = generator.choices(names[:20], k=4000)
        self.assertGreaterEqual(self.equal_pairs(repeats, repeats[1500:] + repeats[:1500]), 2500)

    def test_long_files(self):
        self.write("a.lam", "\n".join(f"x{number}" for number in range(50_000)))
        self.write("b.lam", "\n".join(f"x{number}" for number in range(50_000) if number % 100))
        self.write("c.lam", "\n".join(f"y{number}" for number in range(50_000)))
        self.assertIn("49500 equal, 500 different", self.codb("diff", "--align", "a.lam", "b.lam", status=1).stderr)
        self.assertIn("50000 pairs: 0 equal", self.codb("diff", "--align", "a.lam", "c.lam", status=1).stderr)


main()
