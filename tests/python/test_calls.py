"""Each function, what it raises, and what it warns of."""

import copy
import pathlib
import pickle
import re
import types
import warnings

import codb
from harness import ENDLESS, OMEGA, SAMPLES, Case

STLC = (SAMPLES / "judgements/stlc.syn").read_text()
EVEN = """
sort n = z | s(n)
judgement even(n)
infer zero: even(z)
infer step: even(s(s(k))) if even(k)
property sound: even(s(s(k))) if even(k)
property small: k == z if even(k)
"""
FORKING = "sort t = a | b | c  rule one: a ~> b  rule two: a ~> c"
SUSPICIOUS = r"\x y. xy"


class Strict(Case):
    """A warning that a test does not expect fails it."""

    def setUp(self):
        super().setUp()
        caught = warnings.catch_warnings()
        caught.__enter__()
        self.addCleanup(caught.__exit__, None, None, None)
        warnings.simplefilter("error")

    def raised(self, kind, function, *arguments, **options):
        with self.assertRaises(kind) as caught:
            function(*arguments, **options)
        self.assertIs(type(caught.exception), kind)
        return caught.exception


class Functions(Strict):
    def test_texts_are_what_the_command_prints(self):
        self.assertEqual(codb.nf("mul 6 7", prelude=True, fold=True), "42")
        self.assertEqual(codb.nf(r"(\x. x) α; b"), "α\nb")
        self.assertEqual(codb.convert(r"\x. x", to="index") + "\n", self.out("convert", "--to", "index", "-e", r"\x. x"))
        self.assertEqual(codb.convert("0010", from_="blc"), r"\a. a")
        self.assertEqual(codb.subst("x y", set="x := f y"), "f y y")
        self.assertEqual(codb.subst("x y", set=("x := y", "y := x")), "y x")
        self.assertEqual(codb.draw("2", tree=True) + "\n", self.out("draw", "--tree", "--to", "dot", "-e", "2"))
        self.assertEqual(codb.convert(syntax=STLC, description=True, to="latex") + "\n",
                         self.out("convert", "--syntax", SAMPLES / "judgements/stlc.syn", "--description", "--to", "latex"))

    def test_execute_takes_and_gives_any_bytes(self):
        everything = bytes(range(256))
        for given in (everything, bytearray(everything), memoryview(everything)):
            self.assertEqual(codb.execute(r"\input. input", given), everything)
        self.assertEqual(codb.execute(r"\input. input", "λ"), "λ".encode())
        self.assertEqual(codb.execute(r"\input. input"), b"")
        self.assertEqual(codb.run("execute", [r"\input. input", b"\xff\0"]).output, b"\xff\0")
        endless = r"zeros = \z. z (\x y. x) zeros; \input. zeros"
        self.assertEqual(self.raised(codb.NoAnswer, codb.execute, endless, bits=True, max_output=5).output, b"00000")

    def test_equal_is_proved_or_raises(self):
        self.assertIs(codb.equal("2 2", "4"), True)
        self.assertIs(codb.equal("2 2", "4", up_to="alpha"), False)
        self.assertIs(codb.equal("a; b", "a; c"), False)
        self.assertIs(codb.equal("a; b", "a"), False)
        self.assertEqual(self.raised(codb.NoAnswer, codb.equal, ENDLESS, "y", max_steps=1000).code, "step-limit")
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            for nothing in ("", "-- a comment", "a == b"):
                self.raised(codb.Error, codb.equal, nothing, nothing)

    def test_answers(self):
        self.assertTrue(codb.check("2 2 == 4").holds)
        self.assertEqual((codb.diff("f a", "f b").left, codb.diff("f a", "f b").right), ("a", "b"))
        self.assertEqual(codb.trace(r"(\x. x) y").text, "(\\x. x) y\ny")
        self.assertEqual([step["text"] for step in codb.trace(r"(\x. x) y", next=True).steps], ["y"])
        self.assertEqual(codb.info("2").records, self.records("info", "-e", "2"))
        self.assertEqual(str(codb.type(r"\x y. x")), "a -> b -> a")
        self.assertFalse(codb.type(r"\x. x x"))
        self.assertEqual(codb.unify("f ?a == f b").images, {"?a": "b"})
        self.assertEqual([record["images"]["?k"] for record in codb.derive("even(?k)", syntax=EVEN, solutions=2).records], ["z", "s(s(z))"])
        self.assertCountEqual(codb.confluence(FORKING).normal_forms, ["b", "c"])
        self.assertEqual(len(codb.generate(all=True, size=8).records), 506)
        self.assertEqual(codb.generate("even(?k)", syntax=EVEN, all=True, size=3).text, "s(s(z))")
        self.assertEqual(codb.falsify(EVEN, property="sound", count=20).verdict, "ok")

    def test_no_field_says_yes_where_a_record_says_no(self):
        self.assertIs(codb.diff("a; b", "a; c").equal, False)
        self.assertIs(codb.check("a != b; a == b").holds, False)
        refuted = codb.falsify(syntax=EVEN, count=20)
        self.assertEqual((refuted.holds, refuted.name, refuted.verdict, refuted.images), (False, "small", "failed", {"k": "s(s(z))"}))
        failed = codb.derive("even(?k); even(s(z))", syntax=EVEN)
        self.assertEqual(failed.answer, "no")
        self.assertIn("cannot derive even(s(z))", str(self.raised(AttributeError, getattr, failed, "images")))

    def test_an_answer_to_nothing_does_not_hold(self):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            answer = codb.type("")
        self.assertEqual((bool(answer), answer.records, answer.text), (False, [], ""))
        self.assertFalse(hasattr(answer, "line"))

    def test_run_raises_for_no_input(self):
        self.assertEqual(codb.run("nf", "2", {"to": "index"}, json=False), codb.Result(0, [], "\\ \\ 1 (1 0)\n", []))
        self.assertEqual(codb.run("nf", iter(["a", "b"])).records, self.records("-e", "a", "-e", "b"))
        for command, inputs, options, status in (("nf", ["("], {}, 2), ("nf", [OMEGA], {}, 3), ("check", ["a == b"], {}, 1), ("nf", [SUSPICIOUS], {}, 0),
                                                 ("repl", [], {}, 2), ("nf", ["x"], {"json": "no"}, 2), ("diff", ["x"], {}, 2)):
            self.assertEqual(codb.run(command, inputs, options).status, status, command)

    def test_files_are_only_those_given(self):
        files = types.MappingProxyType({"lib/k.lam": r"k = \x y. x"})
        self.assertEqual(codb.nf('import "lib/k.lam"; k a b', files=files), "a")
        self.assertEqual(codb.nf("k a b", files=files, load="lib/k.lam"), "a")
        self.assertEqual(self.raised(codb.Error, codb.nf, f'import "{SAMPLES}/church.lam"').code, "import-failed")

    def test_the_typed_options_are_those_of_the_command(self):
        absent = {"expr", "ext", "json", "out_dir", "junit", "jobs", "each", "csv", "sheet", "no_keep_names", "arrows", "help", "version"}
        only_with = {"confluence": {"coco"}, "falsify": {"against", "from_", "load", "prelude", "sort", "strategy", "eta", "base"}}  # these need a process
        commands = set(re.findall(r"^  ([a-z]+)  ", self.out("--help"), re.MULTILINE)) - {"repl", "codb"}
        self.assertGreater(len(commands), 13)
        for command in commands:
            flags = re.findall(r"^  (?:-\w,)?--([\w-]+)", self.out(command, "--help"), re.MULTILINE)
            keys = {{"from": "from_", "no-nodes": "nodes"}.get(flag, flag.replace("-", "_")) for flag in flags} - absent - only_with.get(command, set())
            self.assertEqual(getattr(codb.options, command.title()).__optional_keys__, keys | {"files"}, command)
            self.assertIs(getattr(codb, command).__func__, getattr(codb.Session, command))


class Faults(Strict):
    def test_an_error_has_its_place_and_the_other_results(self):
        error = self.raised(codb.Error, codb.nf, "a\nλx. x )\nb")
        self.assertEqual((error.source, error.line, error.column, error.code), ("<-e>", 2, 7, "unexpected-token"))
        self.assertEqual(error.output, f"a\n-- no result: {error.message}\nb\n")
        self.assertEqual(str(error) + "\n", self.codb("-e", "a\nλx. x )\nb", status=2).stderr)
        self.assertEqual([record["status"] for record in self.raised(codb.Error, codb.type, "2; )").records], ["ok", "error"])

    def test_an_error_is_not_blamed_on_an_earlier_limit(self):
        error = self.raised(codb.Error, codb.nf, f"{OMEGA}\n)")
        self.assertEqual((error.line, [diagnostic.code for diagnostic in error.diagnostics]), (2, ["loops", error.code]))

    def test_no_answer(self):
        for code, text, options in (("loops", OMEGA, {}), ("step-limit", ENDLESS, {"max_steps": 1e3}), ("time-limit", ENDLESS, {"timeout": 0.01}),
                                    ("memory-limit", "3 3 3 3", {"max_memory": "1M"}), ("output-limit", "100", {"max_output": 10})):
            self.assertEqual(self.raised(codb.NoAnswer, codb.nf, text, **options).code, code)
        undecided = self.raised(codb.NoAnswer, codb.unify, "a == a\n?m[c] == d")
        self.assertEqual((undecided.code, undecided.line, undecided.message), ("undecided", 2, undecided.records[1]["text"]))

    def test_bad_options(self):
        for options in ({"max_step": 1}, {"to": "klingon"}, {"eta": "yes"}, {"max_steps": -1}, {"out_dir": "x"}, {"syntax": "stlc.syn"}, {"to": "\ud800"}):
            self.assertEqual(self.raised(codb.Error, codb.nf, "x", **options).code, "usage", options)
            self.raised(codb.Error, codb.Session, **options)
        self.assertEqual(self.raised(codb.Error, codb.Session, syntax="sort t = f(u)").source, "<syntax>")
        self.raised(ValueError, codb.nf, "x", timeout=float("nan"))

    def test_wrong_types(self):
        for text in (None, 1, b"x", ["x"], pathlib.Path("x")):
            self.raised(TypeError, codb.nf, text)
            self.raised(TypeError, codb.convert, text)
            self.raised(TypeError, codb.Session().define, text)
        for options in ({"syntax": pathlib.Path("x")}, {"syntax": b"x"}, {"load": {"x"}}, {"json": True}):
            self.raised(TypeError, codb.nf, "x", **options)
        self.raised(TypeError, codb.execute, r"\x. x", 5)
        self.raised(TypeError, codb.run, None)

    def test_no_text_is_cut_short_or_mended(self):
        for text in ("a\0 b", "a \ud800", "a \udc80"):
            self.assertEqual(self.raised(codb.Error, codb.nf, text).line, 1)
            self.raised(codb.Error, codb.Session().define, "k = " + text)
        self.assertEqual(codb.nf("k", files={"k.lam": "-- \0\nk = a"}, load="k.lam"), "a")
        self.raised(codb.Error, codb.nf, "x", to="index\0")
        self.raised(ValueError, codb.run, "nf\0")

    def test_warnings_point_at_the_caller(self):
        session = codb.Session()
        for call in (lambda: codb.nf(SUSPICIOUS), lambda: codb.equal(SUSPICIOUS, "x"), lambda: session.info(SUSPICIOUS),
                     lambda: session.define(f"k = {SUSPICIOUS}"), lambda: codb.execute(r"\x. x", stats=True),
                     lambda: codb.Session(syntax="sort t = a | b | c  rule r: a ~> b  rule r: b ~> c")):
            with self.assertWarns(codb.CodbWarning) as caught:
                call()
            self.assertEqual(caught.filename, __file__)

    def test_an_answer_keeps_its_warnings(self):
        with self.assertWarns(codb.CodbWarning) as caught:
            answer = codb.info(SUSPICIOUS)
        self.assertEqual(answer.warnings, [caught.warning.diagnostic])
        self.assertEqual(answer.warnings[0].code, "suspicious-name")

    def test_a_limit_beside_a_no_is_not_lost(self):
        with self.assertWarnsRegex(codb.CodbWarning, "step limit"):
            answer = codb.check(f"{ENDLESS} == y; a == b", max_steps=1000)
        self.assertEqual((answer.holds, answer.left), (False, "a"))
        self.assertRegex(answer.text, r"^-- no result: step limit.*\nFAILED")

    def test_pickles(self):
        for error in (self.raised(codb.Error, codb.nf, "a; ("), self.raised(codb.NoAnswer, codb.nf, OMEGA), self.raised(codb.CodbWarning, codb.nf, SUSPICIOUS)):
            again = pickle.loads(pickle.dumps(error))
            self.assertEqual((type(again), str(again), vars(again)), (type(error), str(error), vars(error)))
        self.assertEqual(pickle.loads(pickle.dumps(codb.unify("?a == b"))).images, {"?a": "b"})
        self.assertEqual(pickle.loads(pickle.dumps(codb.nf)), codb.nf)
        self.raised(TypeError, copy.copy, codb.Session())


class Sessions(Strict):
    def test_a_description_and_definitions_serve_every_call(self):
        with codb.Session(syntax=STLC, timeout=1) as s:
            s.define("id = lam(x. x)")
            self.assertRegex(s.derive("of(id, ?t)").images["?t"], r"^arrow\((\S+), \1\)$")
            s.define("twice = app(id, id)")
            self.assertEqual(s.convert("twice"), "app(lam(a. a), lam(a. a))")
            self.assertTrue(s.confluence())
        self.assertEqual(codb.nf("id"), "id")

    def test_a_call_overrides_the_session(self):
        s = codb.Session(prelude=True, fold=True)
        self.assertEqual([s.nf("succ 1"), s.nf("succ 1", fold=False), s.nf("succ", prelude=None)], ["2", r"\a b. a (a b)", "succ"])

    def test_a_failed_definition_adds_nothing(self):
        s = codb.Session()
        self.assertEqual(self.raised(codb.Error, s.define, "a = b; c = (").source, "<definitions>")
        self.assertEqual(s.nf("a"), "a")

    def test_a_description_is_warned_of_once(self):
        with self.assertWarns(codb.CodbWarning):
            s = codb.Session(syntax="sort t = a | b | c  rule r: a ~> b  rule r: b ~> c")
        self.assertEqual(s.nf("a"), "c")
        self.assertEqual(len(s.info("a").warnings), 1)

    def test_a_closed_session(self):
        with codb.Session() as s:
            s.cancel()  # with no call to cancel
            self.assertEqual(s.nf("x"), "x")
        for call in (lambda: s.nf("x"), lambda: s.define("a = b"), lambda: s.run("nf", "x")):
            self.assertEqual(str(self.raised(ValueError, call)), "the session is closed")
        s.cancel()
        s.close()
