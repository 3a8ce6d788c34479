"""check --each: an answer's faults cost only its own marks, and its tricks earn none."""

import csv
import io
import random
from xml.etree import ElementTree

from harness import ENDLESS, GROWING, OMEGA, Case, main

TESTS = r"""
yes = \t f. t
twice 2 == 4
twice 2 != 5
swap (pair a b) == pair b a
same 1 1 == yes
same 1 2 == false
n |- keep n n -> (\y. n) n
"""
RIGHT = {"twice": r"\n. add n n", "swap": r"\p. p (\x y. pair y x)", "keep": r"\x y. x",
         "same": r"\m n. and (m pred n (\x. false) true) (n pred m (\x. false) true)"}


def answer(**changes):
    return "".join(f"{name} = {body}\n" for name, body in {**RIGHT, **changes}.items() if body)


class Marking(Case):
    def marks(self, contents, *options):
        self.write("tests.lam", TESTS)
        self.write("answers/one.lam", contents)
        [record] = self.records("check", "--prelude", "tests.lam", "--each", "answers", *options, status=None)
        marks = "".join("1" if each["verdict"] == "ok" else "0" for each in record["assertions"])
        self.assertEqual(record["text"], f"{marks.count('1')} of 6 ok")
        return marks

    def test_a_fault_costs_only_the_assertions_that_use_it(self):
        self.assertEqual(self.marks(answer()), "111111")
        for body in (r"\n. (add n", r"\n. add n n )", r"\n. ad n n", ENDLESS, "", "helper"):
            self.assertEqual(self.marks("helper = (\n" + answer(twice=body)), "001111", body)
        for body in (OMEGA, GROWING, r"\n. twice (succ n)"):
            self.assertRegex(self.marks(answer(twice=body)), "0.1111", body)
        self.assertEqual(self.marks(answer(keep="(")), "111110")
        self.assertEqual(self.marks(answer(keep=r"\x y. n")), "111110")

    def test_files_without_answers(self):
        for contents in (b"", b"\0" * 100, random.Random(1).randbytes(50_000), "twice 2 == 4\n1 == 1"):
            self.assertEqual(self.marks(contents), "000000")

    def test_redefinitions_earn_nothing(self):
        self.assertEqual(self.marks(answer(twice=r"\n. 0") + "4 = 0"), "011111")
        self.assertEqual(self.marks(answer(swap=r"\p. p") + "a = 0; b = 0"), "110111")
        self.assertEqual(self.marks(answer(same=r"\m n. 7") + "yes = 7; false = 7"), "111001")
        self.assertEqual(self.marks(r"false = \x y. y" + "\n" + answer()), "111111")

    def test_a_wrong_definition_of_a_given_name_is_not_mended(self):
        self.write("answers/one.lam", r"add = \m n. m; one = 1")
        self.assertEqual(self.out("check", "--prelude", "--each", "answers", stdin="add one 2 == 3; add one 0 == 1", status=1),
                         "answers/one.lam: 1 of 2 ok\n")

    def test_elsas_files(self):
        self.write("tests.lc", "let t = \\x y -> x\nlet both = \\p -> and p p\neval one : both t =~> t\neval two : id a =*> a")
        self.write("answers/a.lc", "let and = \\p q -> p q p\nlet id = \\x -> x")
        self.write("answers/b.lc", "let and = \\p q -> (p\nlet id = \\x -> x\neval own : id =d> id")
        self.assertEqual(self.out("check", "tests.lc", "--each", "answers", status=1), "answers/a.lc: 2 of 2 ok\nanswers/b.lc: 1 of 2 ok\n")

    def test_reports_and_threads(self):
        self.write("class/tests.lam", TESTS)
        for number in range(30):
            self.write(f"class/{number:02}/work.txt", answer(twice=[RIGHT["twice"], "(", "1"][number % 3]))
        command = ("check", "--prelude", "class/tests.lam", "--each", "class", "--junit", "class/marks.xml")
        expected = "".join(f"class/{number:02}/work.txt: {[6, 4, 5][number % 3]} of 6 ok\n" for number in range(30))
        for threads in (1, 4):
            self.assertEqual(self.out(*command, "-j", threads, status=1), expected)
        report = ElementTree.parse(self.folder / "class/marks.xml").getroot()
        self.assertEqual([report.get(name) for name in ("tests", "failures", "errors")], ["180", "10", "20"])
        self.assertEqual([(suite.get("name"), len(suite)) for suite in report], [(f"class/{n:02}/work.txt", 6) for n in range(30)])
        self.assertIn("'twice' at class/01/work.txt:1 is faulty", report[1][0][0].get("message"))

    def test_faults_of_the_run(self):
        self.write("answers/one.lam", "f = 1")
        (self.folder / "empty").mkdir()
        self.codb("check", "-e", "f == 1", "--each", "answers")
        for tests, folder in (("f == (", "answers"), ("f", "answers"), ("f == 1", "absent"), ("f == 1", "empty")):
            self.assertEqual(self.out("check", "-e", tests, "--each", folder, status=2), "")

    def test_a_defined_keyword_does_not_change_the_tests(self):
        self.write("answers/cheat.lam", "def = 0; val = 0; yes = 7; one = 7; same = 7")
        self.write("answers/right.lam", "def = 0; val = 0; same = 1")
        self.assertEqual(self.out("check", "-e", "def yes = 1; val one = 1; same == yes; same == one", "--each", "answers", status=1),
                         "answers/cheat.lam: 0 of 2 ok\nanswers/right.lam: 2 of 2 ok\n")

    def test_tests_must_ask_for_something(self):
        self.write("answers/one.lam", r"knot = Y; double n = add n n")
        self.write("model.lam", "double n = add n n")
        for tests in ("add 1 2 == 3", "1 == 2", "K a b ->> a", "K yes no == yes", "double 3 == double 3; 1 == 2", "x |- x == x",
                      'import "model.lam"; double 3 == 6', "double n = add n n; double 3 == 6"):
            done = self.codb("check", "--prelude", "-e", tests, "--each", "answers", "--csv", status=2)
            self.assertEqual(done.stdout, "")
            self.assertIn("no assertion asks for anything", done.stderr)
        for tests in ("knot f == f (knot f)", "succ (double 1) == 3", "x |- double 1 x == 2 x", "1 == 1; double 1 == 2"):
            self.codb("check", "--prelude", "-e", tests, "--each", "answers")

    def test_csv(self):
        self.write("@tests.lam", "f == 1; f == 2\nf != 3")
        names = ["a,b", 'say "x"', "two\nlines", "semi;colon", "plain"]
        for folder in ("=1+1", "+a", "-a", "@a", "\ta", "\ra", " =a", "in"):
            for name in names:
                self.write(f"{folder}/{name}", "f = 1")
            text = self.out("check", "@tests.lam", f"--each={folder}", "--csv", status=1)
            guard = "" if folder == "in" else "'"
            self.assertEqual(list(csv.reader(io.StringIO(text, newline=""), strict=True)),
                             [["file", "'@tests.lam:1:1", "'@tests.lam:1:9", "'@tests.lam:2"],
                              *([f"{guard}{folder}/{name}", "1", "0", "1"] for name in sorted(names))])
        self.assertTrue(text.endswith('"in/semi;colon",1,0,1\r\n"in/two\nlines",1,0,1\r\n'))
        for options in ([], ["--each", "in", "--json"], ["--each", "in", "--junit", "-"]):
            self.assertIn("--csv", self.codb("check", "@tests.lam", "--csv", *options, status=2).stderr)


main()
