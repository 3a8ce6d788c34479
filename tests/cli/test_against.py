"""`falsify --against`, on small normalisers with known bugs."""

import os
import pathlib
import re
import shlex
import signal
import subprocess
import sys
import time
from xml.etree import ElementTree

from harness import OMEGA, ROOT, SAMPLES, Case, main

BY_NAMES = shlex.join([sys.executable, "-BS", str(ROOT / "tests/cli/normalisers/by_names.py")])
BY_INDICES = shlex.join([sys.executable, "-BS", str(ROOT / "tests/cli/normalisers/by_indices.py")])
AS_TREES = ("--to", "tree", "--indices")
PATIENT = ("--count", 400, "--timeout", 30)


def is_running(process_id):
    try:
        return ") Z " not in pathlib.Path(f"/proc/{process_id}/stat").read_text()
    except OSError:
        return False


class Against(Case):
    def failure(self, command, *options):
        [record] = self.records("falsify", *PATIENT, "--against", command, *options, status=1)
        self.assertEqual(record["text"].split("\n")[0], f"FAILED: {record['term']}")
        return record

    def assert_small(self, term, most_nodes):
        self.assertLessEqual(self.records("info", "-e", term)[0]["tree_size"], most_nodes, term)

    def test_right_normalisers_pass_and_are_started_once(self):
        for command, options in ((BY_NAMES, ()), (BY_INDICES, AS_TREES), ("codb --to blc", ("--from", "blc")),
                                 ("codb --strategy value", ("--strategy", "value")), ("tac | codb | tac", ()),
                                 ("codb | sed 's/$/\\r\\n/'", ())):
            with self.subTest(command):
                self.write("starts", "")
                self.assertEqual(self.out("falsify", *PATIENT, "--against", f"echo >>starts; {command}", *options), "ok: 400 cases\n")
                self.assertEqual((self.folder / "starts").read_text(), "\n")

    def test_wrong_answers_are_real_and_small(self):
        for command, options in (("cat", ()), (f"{BY_NAMES} capture", ()), (f"{BY_NAMES} shadowing", ()), (f"{BY_INDICES} bug", AS_TREES)):
            with self.subTest(command):
                record = self.failure(command, *options)
                self.assertEqual(record["mistake"], "wrong")
                self.assert_small(record["term"], 10)
                again = subprocess.run(command, shell=True, input=record["given"], capture_output=True, text=True, check=True)
                self.assertEqual(again.stdout.strip(), record["got"])
                self.codb("check", "--up-to", "alpha", "-e", f"{self.out('-e', record['term']).strip()} == {record['expected']}")

    def test_a_crash_is_found_whether_or_not_it_flushes(self):
        for flush in ("", "flush"):
            record = self.failure(f"{BY_NAMES} crash {flush}")
            self.assertEqual((record["mistake"], record["term"]), ("crash", r"(\a. a a) (\a. a)"))
            self.assertRegex(record["text"], "exited with status 7\n +stderr: +cannot copy$")

    def test_a_hang_is_found(self):
        record = self.failure(f"{BY_NAMES} hang", "--timeout", 3)
        self.assertEqual(record["mistake"], "hang")
        self.assert_small(record["term"], 8)

    def test_missing_and_extra_lines_are_found(self):
        self.assertEqual([self.failure(command)["mistake"] for command in (f"{BY_NAMES} skip", "true", "codb | sed p", "yes '('")],
                         ["missing", "missing", "extra", "unreadable"])

    def test_a_bug_that_needs_several_terms_is_no_pass(self):
        self.assertIn("it is right when given alone", self.failure("codb | head -20")["text"])

    def test_given_terms_come_first_and_are_shrunk(self):
        self.write("mine.lam", f"{OMEGA}\ng (\\z. (\\x y. f x y) (g y y) z) (h k)")
        done = self.codb("falsify", "--count", 0, "--timeout", 120, "--against", f"{BY_NAMES} capture", "mine.lam", status=1)
        self.assertRegex(done.stderr, "mine.lam:1:1: warning: this term is skipped")
        self.assert_small(re.match("FAILED: (.*)", done.stdout)[1], 5)
        self.assertEqual(self.out("falsify", "--count", 0, "--against", "cat", "-e", OMEGA, status=3), "undecided: 0 cases, 1 skipped\n")
        self.codb("falsify", "--against", "cat", "-e", "(", status=2)

    def test_rules_are_the_specification(self):
        syntax = ("--syntax", SAMPLES / "system-f.syn")
        self.codb("falsify", *PATIENT, *syntax, "--against", shlex.join(["codb", *map(str, syntax)]))
        self.assertRegex(self.failure("cat", *syntax)["term"], r"app\(t?lam\(")

    def test_a_command_that_cannot_run_is_a_usage_error(self):
        self.assertIn("cannot run the command", self.codb("falsify", "--against", "./absent", status=2).stderr)

    def test_its_text_stays_text_in_reports(self):
        command = r"printf '<a>\033[31m\377\n'"
        self.assertNotIn("\033", self.out("falsify", *PATIENT, "--against", command, status=1))
        report = ElementTree.fromstring(self.out("falsify", *PATIENT, "--against", command, "--junit", "-", status=1))
        self.assertEqual(len(report.findall(".//failure")), 1)

    def test_no_process_is_left(self):
        # qemu-user refuses to make codb the reaper of orphans, so there it cannot find one that has left the group.
        leave = "" if "qemu" in os.environ.get("CODB_INSTRUMENT", "") else "setsid"
        self.codb("falsify", *PATIENT, "--against", f"sleep 500 & echo $! >ids; {leave} sleep 500 & echo $! >>ids; codb")
        self.assertEqual([process for process in (self.folder / "ids").read_text().split() if is_running(process)], [])

    def test_no_process_is_left_when_codb_is_killed(self):
        os.mkfifo(self.folder / "id")
        process = self.start("falsify", *PATIENT, "--against", "sleep 500 & echo $! >id; wait")
        sleeper = int((self.folder / "id").read_text())
        process.send_signal(signal.SIGKILL)
        for _ in range(3000):
            if not is_running(sleeper):
                return
            time.sleep(0.02)
        self.fail("the command outlived codb")


main()
