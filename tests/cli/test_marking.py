"""check --each: an answer's faults cost only its own marks, and its tricks earn none."""

import csv
import io
import os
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

    def test_no_mark_for_a_name_that_is_left_undefined(self):
        others = "one = 1; triple n = mul 3 n; first p = p K; thrice f x = f (f (f x))\n"
        self.write("answers/lacking.lam", others)
        self.write("answers/right.lam", others + "double n = add n n; three = 3")
        needing = ("succ (double 3) != 5", "5 != succ (double 3)", "succ three != 5", "5 != three", "add three three != 5",
                   "succ (double 3) != double 3", "triple (double 3) != 5", "succ (double (triple 1)) != 5",
                   "mul 0 (double 3) == 0", "K 1 (double 3) ->> 1", r"\n. n (double 1) != \n. n 5",
                   "six = double 3; succ six != 5", "K (double 1) yes != K (double 2) yes")
        # Here the names that neither answer defines are sample data.
        free = ("first (pair yes no) != no", "first (pair yes no) != maybe", "thrice foo a != foo a", "K yes no == yes",
                "first (pair (foo a) b) != b", "first (pair b (foo yes)) == b", "try = \\p. first p; try (pair yes no) != no")
        for test in needing + free:
            for tests in (f"one == 1; {test}", f"{test}; one == 1"):
                self.assertEqual(self.out("check", "--prelude", "-e", tests, "--each", "answers", status=int(test in needing)),
                                 f"answers/lacking.lam: {2 - (test in needing)} of 2 ok\nanswers/right.lam: 2 of 2 ok\n", tests)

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


class Reasons(Case):
    def reasons(self, *arguments):
        """For each answer, why it lost its first mark, or "ok"."""
        return {record["source"].removeprefix("in/"): record["assertions"][0].get("message", "ok")
                for record in self.records("check", *arguments, "--each", "in", status=None)}

    def assert_reasons(self, arguments, expected):
        actual = self.reasons(*arguments)
        self.assertEqual(sorted(actual), sorted(expected))
        for name, pattern in expected.items():
            self.assertRegex(actual[name], f"^{pattern}$" if pattern == "ok" else pattern, name)


class OtherFiles(Reasons):
    RIGHT = "let double = \\n f x -> n f (n f x)\n"
    RUN = ("--load", "loaded.lam", "tests.lam")

    def setUp(self):
        super().setUp()
        self.write("tests.lam", 'import "lib/given.lam"\ndouble 3 == 6')
        self.write("lib/given.lam", 'import "deeper.lam"')
        self.write("lib/deeper.lam", "plus m n f x = m f (n f x)")
        self.write("loaded.lam", 'import "lib/beneath.lam"')
        self.write("lib/beneath.lam", "two = 2")
        self.write("model.lam", self.RIGHT)
        self.write("in/ada.lam", self.RIGHT)

    def test_imports(self):
        self.write("private.txt", "a secret ( line")
        self.write("in/.hidden", self.RIGHT)
        self.write("model.lc", self.RIGHT + "eval e : double =d> double")
        os.mkfifo(self.folder / "pipe")
        (self.folder / "in/.given.lam").symlink_to("../model.lam")
        (self.folder / "in/.up").symlink_to("..")
        refused = ["ada.lam", "./ada.lam", "../in/ada.lam", "../model.lam", self.folder / "model.lam", "../lib/../model.lam", ".hidden",
                   ".given.lam", ".up/model.lam", "../model.lc", "../private.txt", "../pipe", "../tests.lam", "absent", "..",
                   "../model.lam\\u0000/../lib/absent.lam"]
        allowed = ["../lib/given.lam", "../lib/deeper.lam", "../loaded.lam", "../lib/beneath.lam", ".up/lib/given.lam", self.folder / "loaded.lam"]
        expected = {"ada.lam": "ok", "self": "is refused"}
        self.write("in/self", f'import "self"\n{self.RIGHT}')
        for number, path in enumerate(refused + allowed):
            for name in (f"{number}.lam", f"{number}.lc"):
                self.write(f"in/{name}", f'import "{path}"\n{self.RIGHT}')
                expected[name] = "ok" if path in allowed else "is refused: an answer may import only"
        self.write("in/user", 'import "../lib/given.lam"\ndouble n = plus n n')
        self.assert_reasons(self.RUN, {**expected, "user": "ok"})
        done = self.codb("check", *self.RUN, "--each", "in", "--junit", "marks.xml", status=1)
        self.assertNotIn("secret", done.stdout + done.stderr + (self.folder / "marks.xml").read_text())
        self.assertIn("is refused", done.stderr)

    def test_links_and_pipes(self):
        self.write("in/twin.lam", self.RIGHT)
        os.mkfifo(self.folder / "in/pipe.lc")
        for name, target in {"peer.lc": "ada.lam", "model": "../model.lam", "tests": "../tests.lam", "folder": "../lib",
                             "loop": "loop", "dangling": "../absent", "tap": "pipe.lc"}.items():
            (self.folder / "in" / name).symlink_to(target)
        for name, target in {"hard": "in/twin.lam", "hard_model": "model.lam", "hard_lib": "loaded.lam"}.items():
            os.link(self.folder / target, self.folder / "in" / name)
        self.assert_reasons(self.RUN, {
            "ada.lam": "ok", "pipe.lc": "it is a pipe", "peer.lc": "symbolic link to 'ada.lam'", "tap": "symbolic link", "loop": "symbolic link",
            **dict.fromkeys(["model", "tests", "folder"], "out of the folder"), "dangling": "symbolic link",
            "hard": "hard link.*in/twin.lam", "twin.lam": "hard link.*in/hard", "hard_model": "hard link", "hard_lib": "hard link"})

    def test_the_folder_may_be_a_link_and_hold_the_runs_files(self):
        (self.folder / "in").rename(self.folder / "real")
        (self.folder / "in").symlink_to("real")
        (self.folder / "real/tests.lam").symlink_to("../tests.lam")
        (self.folder / "lib").rename(self.folder / "real/lib")
        (self.folder / "real/lib/beneath.lam").unlink()
        self.assert_reasons(["in/tests.lam"], {"ada.lam": "ok"})


class Reductions(Reasons):
    def marked(self, tests, answers, *options):
        for old in self.folder.glob("in/*"):
            old.unlink()
        names = [f"{number}.{'lc' if 'eval' in text or 'conf' in text else 'lam'}" for number, text in enumerate(answers)]
        for name, text in zip(names, answers):
            self.write(f"in/{name}", text)
        self.assert_reasons([*options, "-e", tests], dict(zip(names, answers.values())))

    def test_each_way_to_lose_the_mark(self):
        self.marked(r"k = \x y. x; k a b ->> ?", {
            r"(\p q. p) a b -> (\r. a) b -> a": "ok",
            r"k a b == (\x y. x) a b -> (\y. a) b -> a": "ok",
            r"b, z, a |- k a b -> (\y. a) b -> a": "ok",
            "k a b ->> a\nk a b\n  -> (\\y. a) b\n  -> a\nk a b -> b": "ok",
            r"k a b -> (\y. a) b": r"ends before a normal form, at \(\\y\. a\) b",
            r"k a b -> (\y. a) b; (\y. a) b -> a": "ends before",
            "k a b ->> a": "link 1: it leaps to a",
            "k a b == a": "leaps",
            r"k a b -> (\y. a) b == a": "link 2: it leaps",
            "k a b -> a": "link 1: a does not follow",
            r"k a b -> (\mine. mine) b -> b": r"\(\\mine\. mine\) b does not follow",
            r"k b a -> (\y. b) a -> b": "no chain from",
            r"b, a |- k b a -> (\y. b) a -> b": "no chain from",
            r"k a c -> (\y. a) c -> a": "no chain from",
            r"k = \x. x; k a b -> a b": "no chain from",
            r"a = \z. z; b = a; k a b -> (\y. a) b -> a": "no chain from",
            "k a b": "no chain from",
            "": "no chain from",
            "k a b ->> ?": "no chain from.*has an error",
        })

    def test_elsas_chains(self):
        self.marked(r"k = \x y. x; k a b ->> ?", {
            r"eval e : k a b =d> (\x y -> x) a b =a> (\x z -> x) a b =b> (\z -> a) b =b> a": "ok",
            r"eval e : k a b =n> (\y -> a) b =n> a": "ok",
            r"conf e : k a b =n> (\y -> a) b": "ends before",
            r"eval e : k a b =~> a": "leaps",
            r"eval e : k a b =*> a": "leaps",
            r"eval e : k a b =d> a": "does not follow",
            r"eval e : k a b =b> (\y -> a) b =b> a": "does not follow",
        })
        self.marked(r"\x. f x ->> ?", {r"eval e : \x -> f x =e> f": "does not follow"})

    def test_options(self):
        start = r"(\x. \y. (\z. z) y) ((\z. z) a)"
        outermost = start + r" -> \y. (\z. z) y -> \y. y"
        by_value = start + r" -> (\x y. (\z. z) y) a -> \y. (\z. z) y"
        self.marked(start + " ->> ?", {outermost: "ok", by_value: "ends before"})
        self.marked(start + " ->> ?", {outermost: "of the strategy value", by_value: "ok"}, "--strategy", "value")
        beta = r"(\f x. f x) g -> \x. g x"
        self.marked(r"(\f x. f x) g ->> ?", {beta: "ok", beta + " -> g": "has no step"})
        for options in (["--eta"], ["--eta", "--strategy", "normal"]):
            self.marked(r"(\f x. f x) g ->> ?", {beta: "ends before", beta + " -> g": "ok"}, *options)
        self.write("ab.syn", "sort t = a | b | f(t)\nrule one: a ~> b\nrule two: f(b) ~> b")
        self.marked("f(a) ->> ?", {"f(a) -> f(b) -> b": "ok", "f(a) -> f(b)": "ends before"}, "--syntax", "ab.syn")
        self.codb("check", "-e", "a ->> ?", "--each", "in", "--strategy", "lazy", status=2)

    def test_starts(self):
        self.marked("f a ->> ?", {"f a": "ok", "": "no chain", "f a -> f a": "has no step"})
        self.marked(f"{OMEGA} ->> ?", {f"{OMEGA} -> {OMEGA}": "ends before"})
        self.marked("K foo b ->> ?", {r"K foo b -> (\y. foo) b -> foo": "ok", "K = I; K foo b -> foo b": "no chain",
                                      r"foo = I; K foo b -> (\y. I) b -> I": "no chain"}, "--prelude")
        self.marked("same a ->> ?; same 1 == 1", {r"same x = x; same a -> a": "ok", "same a": "'same' is not defined"})
        self.marked(r"$(\lambda x. x) a \twoheadrightarrow ?$", {r"(\x. x) a -> a": "ok"})


main()
