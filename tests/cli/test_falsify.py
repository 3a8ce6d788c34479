"""`falsify` finds the bugs of tests/models, and what it reports is real; `generate -e` gives answers."""

import json
import os
import pty
import re
import xml.etree.ElementTree as ET

from harness import INSTRUMENTED, ROOT, SAMPLES, Case, main

MODELS = ROOT / "tests/models"
BUGS = [json.loads(line) for line in (MODELS / "bugs.jsonl").read_text().splitlines()]


def broken(bug):
    text = (MODELS / bug["model"]).read_text()
    assert text.count(bug["old"]) == 1, bug
    return text.replace(bug["old"], bug["new"])


def nodes(term):
    """Of a term in the prefix form."""
    return len(re.findall(r"-?\w+", re.sub(r"[\w ]+\. ", "", term)))


def goals(description, name, images):
    """The premises and the conclusion of a property, with terms for its metavariables."""
    claim = re.search(rf"^property {name}:(.*)", description, re.MULTILINE)[1]
    conclusion, _, premises = claim.partition(" if ")
    return [re.sub(r"\w+", lambda word: images.get(word[0], word[0]), part).strip() for part in (premises, conclusion)]


class Bugs(Case):
    def test_each_is_found_shrunk_and_real(self):
        bugs = [bug for bug in BUGS if not bug.get("deep")]
        for bug in bugs[::4] if INSTRUMENTED else bugs:
            with self.subTest(bug["bug"]):
                text = broken(bug)
                self.write("m.syn", text)
                records = self.records("falsify", "m.syn", "--count", "2000", status=1)
                for record in (record for record in records if record["verdict"] == "failed"):
                    first = next(iter(record["images"].values()))
                    self.assertLessEqual(nodes(first), 21 if bug["model"] == "trees.syn" else 15, first)
                    premises, conclusion = goals(text, record["name"], record["images"])
                    if premises:
                        self.codb("derive", "--syntax", "m.syn", "-e", premises)
                    self.assertRegex(self.out("derive", "--syntax", "m.syn", "-e", conclusion, status=1), "^no: ")

    def test_sound_models_and_samples_pass(self):
        for folder, properties in ((MODELS, 16), (SAMPLES / "judgements", 3)):
            records = self.records("falsify", folder, "--count", "300")
            self.assertEqual(len(records), properties)
            for record in records:
                self.assertEqual((record["verdict"], record["cases"]), ("ok", 300), record)
                self.assertLess(record["skipped"], 30, record)

    def test_threads_change_nothing(self):
        self.write("m.syn", broken(next(bug for bug in BUGS if bug["bug"] == "factoring ignores a factor")))
        arguments = ("falsify", "m.syn", MODELS / "sums.syn", "--count", "1000", "--json")
        first = self.codb(*arguments, "-j1", status=1)
        for threads in ("-j2", "-j7"):
            other = self.codb(*arguments, threads, status=1)
            self.assertEqual((other.stdout, other.stderr), (first.stdout, first.stderr))
        self.assertNotEqual(self.out(*arguments, "--seed", "2", status=1), first.stdout)

    def test_memory_does_not_grow(self):
        count = 3000 if INSTRUMENTED else 20000
        self.assertIn(f"ok: {count} cases\n",
                      self.out("falsify", MODELS / "lists.syn", "--property", "progress", "--count", count, "--max-memory", "4M"))

    def test_a_counterexample_goes_to_subst(self):
        self.write("m.syn", "sort t = a | b(int, [t]t)  property p: b(n, x. f[x]) != b(3, x. b(0, y. x)) or e == a")
        images = self.out("falsify", "m.syn", "--size", "4", status=1).split("FAILED: ")[1]
        self.assertEqual(self.out("subst", "--syntax", "m.syn", "-s", images, "-e", "b(3, x. f[x])"), "b(3, c. b(0, d. c))\n")

    def test_junit_has_a_test_for_each_property(self):
        self.write("m.syn", "sort t = a\nproperty holds: n == n + 0\nproperty fails: n < 3\nproperty empty: n == 0 if n < n\n")
        report = ET.fromstring(self.out("falsify", "m.syn", "--count", "20", "--junit", "-", status=1))
        self.assertEqual([(case.get("name"), case.get("line"), [child.tag for child in case]) for case in report.iter("testcase")],
                         [("holds", "2", []), ("fails", "3", ["failure"]), ("empty", "4", ["error"])])
        self.assertEqual(report.find(".//failure").get("message"), "FAILED: n := 3")

    def test_progress_shows_at_a_terminal(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.start("falsify", MODELS / "laws.syn", "--property", "divides", "--time", "100", stderr=theirs)
        os.close(theirs)
        self.assertRegex(os.read(ours, 4096), rb"^\rdivides: \d+ cases?, \d+ s")

    def test_time_goes_in_place_of_the_count(self):
        self.assertEqual(self.out("falsify", "--time", "0.05", "-e", "sort t = a | b  property p: x == x"), "<-e>: p: ok: 2 cases\n")


class Answers(Case):
    def generated(self, model, goal, *options):
        return self.out("generate", "--syntax", MODELS / model, "-e", goal, *options).splitlines()

    def test_random_answers_hold(self):
        for model, goal in (("lists.syn", "of(?e, tlist)"), ("trees.syn", "valid(?e)"), ("optimiser.syn", "eval(?e, 6)"),
                            ("sums.syn", "of(?e, _) and not value(?e)"), ("references.syn", "of(?e, tref(_))")):
            with self.subTest(goal):
                terms = self.generated(model, goal, "--count", "60", "-j1")
                self.assertEqual(terms, self.generated(model, goal, "--count", "60", "-j3"))
                self.assertGreater(len(set(terms)), 25)
                self.assertTrue(15 < max(map(nodes, terms)) <= 30)
                replay = "".join(goal.replace("?e", term) + "\n" for term in terms)
                self.assertEqual(self.out("derive", "--syntax", MODELS / model, stdin=replay), "yes\n" * 60)

    def test_all_answers_are_the_terms_that_pass(self):
        for model, sort, goal, size in (("lists.syn", "tm", "of(?e, _)", 6), ("references.syn", "tm", "of(?e, tint)", 5),
                                        ("optimiser.syn", "exp", "eval(?e, 1) and ?e -> _", 6),
                                        ("sums.syn", "tm", "of(?e, _) and not value(?e)", 5), ("trees.syn", "tree", "valid(?e)", 9)):
            with self.subTest(goal):
                terms = self.out("generate", "--syntax", MODELS / model, "--sort", sort, "--all", "--size", size).splitlines()
                replay = "".join(goal.replace("?e", term) + "\n" for term in terms)
                verdicts = self.out("derive", "--syntax", MODELS / model, stdin=replay, status=1).splitlines()
                wanted = [term for term, verdict in zip(terms, verdicts, strict=True) if verdict == "yes"]
                self.assertTrue(wanted)
                self.assertCountEqual(self.generated(model, goal, "--all", "--size", size), wanted)


main()
