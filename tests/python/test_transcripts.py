"""The package gives what the command gives, on the transcripts of tests/cases; and the manual's examples run."""

import doctest
import json
import re
import subprocess
import sys
import unittest

import codb
from harness import ROOT

SUMMARY = re.compile(r"^codb: \d+ (assertion|pair).*\n", re.MULTILINE)


class Transcripts(unittest.TestCase):
    maxDiff = 4000

    def test_calls_give_the_records_and_messages_of_the_command(self):
        lines = subprocess.run([sys.executable, "-B", ROOT / "tests/cli/transcript_calls.py"], stdout=subprocess.PIPE, check=True).stdout.splitlines()
        self.assertGreater(len(lines), 800)
        for call in map(json.loads, lines):
            with self.subTest(call["origin"]):
                result = codb.run(call["command"], call["inputs"], call["options"])
                self.assertEqual((result.status, result.records), (call["status"], call["records"]))
                if not call["options"].get("stats"):  # they have times
                    messages = SUMMARY.sub("", call["messages"]).replace("No such file or directory", "it is not among the given files")
                    self.assertEqual("".join(diagnostic.text for diagnostic in result.diagnostics), messages)

    def assert_examples_hold(self, name, text):
        report = []
        failed, attempted = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, name, name, 0), out=report.append)
        self.assertEqual(failed, 0, "".join(report))
        self.assertGreater(attempted, 3)

    def test_the_examples_of_the_manual(self):
        blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / "docs/library.md").read_text(), re.DOTALL)
        self.assert_examples_hold("library.md", "\n".join(blocks))

    def test_the_examples_of_the_docstring(self):
        self.assert_examples_hold("codb", codb.__doc__)
