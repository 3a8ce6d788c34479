"""The cases of tests/cases/faults.jsonl and notations.jsonl, one on a line.

codb runs with `args` and `input`, in a folder that holds `files`, and ends with a status in `status`.
Where they are given, standard output is `output`; the two streams together match the regular
expression `says` and do not match `never`; and standard error is empty if `silent`.
"""

import json

from harness import ROOT, Case, main


class Faults(Case):
    def test_cases(self):
        self.check_all("faults.jsonl")

    def test_notations(self):
        self.check_all("notations.jsonl")

    def check_all(self, name):
        lines = (ROOT / "tests/cases" / name).read_text().splitlines()
        self.assertTrue(lines)
        for case in map(json.loads, lines):
            self.setUp()
            with self.subTest(case["kind"], args=case["args"], input=case["input"][:80]):
                self.check(case)

    def check(self, case):
        for name, contents in case["files"].items():
            self.write(name, contents)
        done = self.codb(*case["args"], stdin=case["input"], status=None)
        both = done.stdout + done.stderr
        self.assertIn(done.returncode, case["status"], both)
        if "output" in case:
            self.assertEqual(done.stdout, case["output"])
        if "says" in case:
            self.assertRegex(both, case["says"])
        if "never" in case:
            self.assertNotRegex(both, case["never"])
        if case.get("silent"):
            self.assertEqual(done.stderr, "")


main()
