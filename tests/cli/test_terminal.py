"""The prompt, colour and progress, through a pseudo-terminal."""

import os
import pathlib
import pty
import select
import signal
import time

from harness import CODB, ENDLESS, Case, main


class Terminal:
    def __init__(self, case, *arguments, **environment):
        self.unread = ""
        self.pid, self.descriptor = pty.fork()
        if self.pid == 0:
            os.chdir(case.folder)
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            os.execve(CODB, [CODB, *arguments], {**os.environ, "TERM": "xterm", "XDG_STATE_HOME": str(case.folder), **environment})
        case.addCleanup(os.close, self.descriptor)

    def type(self, keys):
        os.write(self.descriptor, keys.encode())

    def read(self):
        if not select.select([self.descriptor], [], [], 60)[0]:
            raise AssertionError(f"nothing more came after {self.unread!r}")
        try:
            more = os.read(self.descriptor, 4096)
        except OSError:
            return False
        self.unread += more.decode(errors="replace")
        return bool(more)

    def until(self, text):
        """Returns what came before `text`."""
        while text not in self.unread:
            if not self.read():
                raise AssertionError(f"it ended with {self.unread!r}, before {text!r}")
        before, self.unread = self.unread.split(text, 1)
        return before

    def prompt(self, text="codb> "):
        """Also waits for the editor to take the terminal over, so that keys reach it and not the driver."""
        before = self.until(text)
        time.sleep(0.05)
        return before

    def until_asleep(self):
        """libedit misses a Ctrl-C that comes between its echo of a key and its next read."""
        stat = pathlib.Path(f"/proc/{self.pid}/stat")
        while stat.exists() and stat.read_text().rpartition(") ")[2][0] not in "SZ":
            time.sleep(0.01)

    def ask(self, keys):
        """Types a line, and returns the lines of the answer."""
        self.type(keys + "\n")
        self.until("\n")
        return self.prompt().splitlines()

    def begin(self, keys):
        """Types a line that is to be continued."""
        self.type(keys + "\n")
        self.prompt("\n  ... ")

    def finish(self):
        while self.read():
            pass
        return os.waitstatus_to_exitcode(os.waitpid(self.pid, 0)[1])


class Prompt(Case):
    def repl(self, *arguments):
        # libedit never frees its copy of the name of a function that is added to it.
        leaks = f"suppressions={self.write('leaks', 'leak:wcsdup')}:print_suppressions=0"
        terminal = Terminal(self, "repl", *arguments, NO_COLOR="1", LSAN_OPTIONS=leaks)
        terminal.prompt()
        return terminal

    def test_definitions_forms_and_strategies(self):
        repl = self.repl("--prelude")
        self.assertEqual(repl.ask("twice = λf x. f (f x)"), [])
        self.assertEqual(repl.ask("twice g"), ["\\x. g (g x)"])
        repl.ask(":to index")
        self.assertEqual(repl.ask("K"), ["\\ \\ 1"])
        repl.ask(":to named")
        repl.ask(":strategy name")
        self.assertEqual(repl.ask("I f (I a)"), ["f ((\\x. x) a)"])
        repl.ask(":strategy auto")
        repl.ask(":fold on")
        self.assertEqual(repl.ask("mul 6 7"), ["42"])
        self.assertIn("closes nothing", repl.ask("x )")[0])
        self.assertIn("does not take 'x'", repl.ask(":to x")[0])
        repl.type("\x04")
        self.assertEqual(repl.finish(), 0)

    def test_completion_and_history(self):
        repl = self.repl()
        repl.ask("a_long_name = \\x. x x")
        self.assertEqual(repl.ask("a_l\ty"), ["y y"])
        self.assertEqual(repl.ask("\x1b[A z"), ["y y z"])
        repl.type(":quit\n")
        self.assertEqual(repl.finish(), 0)
        self.assertEqual(self.repl().ask("\x1b[A\x1b[A"), ["a_long_name y z"])

    def test_ctrl_c_stops_the_term_and_not_the_prompt(self):
        repl = self.repl("--max-steps", "0")
        repl.ask("id = \\x. x")
        repl.type(ENDLESS + "\n")
        repl.until("\n")
        time.sleep(0.3)
        repl.type("\x03")
        self.assertIn("interrupted", repl.prompt())
        repl.type("half typed")
        repl.until("half typed")
        repl.until_asleep()
        repl.type("\x03")
        repl.prompt()
        self.assertEqual(repl.ask("id y"), ["y"])

    def test_an_unfinished_term_goes_on(self):
        repl = self.repl()
        for line in ("k =", "\\x.", "let y = x"):
            repl.begin(line)
        self.assertEqual(repl.ask("in \\z. y"), [])
        repl.begin(":convert k (a")
        self.assertEqual(repl.ask("b)"), ["(\\x. (\\y z. y) x) (a b)"])
        repl.begin("k a b ==")
        self.assertEqual(repl.ask("a"), ["<repl>:7: ok"])

    def test_the_ways_out_of_an_unfinished_term(self):
        repl = self.repl()
        repl.begin("f (a")
        repl.begin("b")
        self.assertEqual(repl.ask(""), ["<repl>:1:3: error: this '(' is never closed", "  f (a", "    ^"])
        for key in "\x03\x04":
            repl.begin("f (a")
            repl.until_asleep()
            repl.type(key)
            repl.prompt()
            self.assertEqual(repl.ask("x"), ["x"])
        repl.begin("let id = \\x. x")
        self.assertEqual(repl.ask(""), [])
        self.assertEqual(repl.ask("id y"), ["y"])
        repl.begin("(")
        repl.type(":quit\n")
        self.assertEqual(repl.finish(), 0)

    def test_a_pasted_tab_is_a_space(self):
        repl = self.repl("--prelude")
        self.assertEqual(repl.ask("\t(\\x.\tx)\tf\tp\tI\t"), ["f p (\\x. x)"])
        self.assertEqual(repl.ask("\x1b[200~fals\tx\x1b[201~"), ["fals x"])
        self.assertEqual(repl.ask("fals\tx y"), ["y"])
        repl.type("p\t")
        repl.until("pair")

    def test_history_survives_any_end_and_other_prompts(self):
        first, second = self.repl(), self.repl()
        for repl, line in ((first, "one"), (second, "two"), (first, "three")):
            repl.ask(line)
        for repl, ending in ((first, signal.SIGHUP), (second, signal.SIGKILL)):
            os.kill(repl.pid, ending)
            self.assertEqual(repl.finish(), -ending)
        self.assertEqual((self.folder / "codb/history").read_text().split()[1:], ["one", "two", "three"])
        self.assertEqual(self.repl().ask("\x1b[A\x1b[A"), ["two"])


class PipedPrompt(Case):
    def answers(self, text, *arguments):
        return [line.split(":")[0] if line.startswith("--") else line
                for line in self.out("repl", *arguments, stdin=text).splitlines()]

    def test_a_term_goes_on(self):
        self.assertEqual(self.answers("k =\r\n\\x y. {- a\r\nb -} x\r\nk (a -- )\r\nb) c\r\nd"), ["a b", "d"])
        opener = "f" * 60 + " ("
        self.assert_same(self.answers(f"{opener}\n" * 5000 + "g x" + "\n)" * 5000), [opener * 5000 + "g x" + ")" * 5000])

    def test_a_line_that_is_never_finished_costs_only_itself(self):
        self.assertEqual(self.answers(":type (a\nb\n  c\n:to index\n\\x. x\n(d; e\nf (\ng"),
                         ["-- no result", "b", "c", "\\ 0", "-- no result", "e |- 0", "-- no result", "g |- 0"])
        self.assertEqual(self.answers("\\x.\ni = \\y. y\ni a\nb ==\n\nc"), ["-- no result", "a", "-- no result", "c"])

    def test_goals_and_confluence(self):
        self.write("n.syn", "sort n = z | s(n) | p(n)\nrule ps: p(s(x)) ~> x\njudgement even(n)\n"
                            "infer zero: even(z)\ninfer step: even(s(s(x))) if even(x)\n")
        self.write("no.syn", "sort t = a | b | c rule l: a ~> b rule r: a ~> c")
        expected = "".join((self.out("derive", "--syntax", "n.syn", "-e", "even(s(?n))"),
                            self.out("derive", "--syntax", "n.syn", "--proof", "-e", "even(s(s(z)))"),
                            "even\n", self.out("confluence", "n.syn"), self.out("confluence", "no.syn", status=1), "two\n"))
        script = "two = s(s(z))\n:derive even(\ns(?n))\n:proof even(two)\np(s(even))\n:confluence\n:confl no.syn\n:d\n"
        self.assertEqual(self.out("repl", "--syntax", "n.syn", stdin=script), expected)
        self.assertEqual(self.codb("repl", stdin=":derive a\n:confluence\n").stderr.count("--syntax FILE"), 2)


class Colour(Case):
    def shown(self, *arguments, **environment):
        terminal = Terminal(self, *arguments, **environment)
        terminal.finish()
        return terminal.unread

    def test_colour_is_for_terminals_that_want_it(self):
        for arguments in (["-e", "x )"], ["trace", "-e", "(\\x. x) y"], ["check", "-e", "a == b"]):
            self.assertIn("\x1b[", self.shown(*arguments))
            self.assertNotIn("\x1b", self.shown(*arguments, NO_COLOR="1"))
            piped = self.codb(*arguments, status=None)
            self.assertNotIn("\x1b", piped.stdout + piped.stderr)

    def test_progress_is_shown_and_then_erased(self):
        self.write("in/a.lam", ENDLESS)
        shown = self.shown("in", "--out-dir", "out", "--timeout", "0.6", NO_COLOR="1")
        self.assertRegex(shown, "\r0 of 1 file, 0 results\x1b\\[K\r\x1b\\[Kin/a.lam:1:1: error")

    def test_slow_rules_are_explained_once_and_only_at_a_terminal(self):
        rules = "sort n = z | s(n) | up(n) | lam([n]n)\nrule on: up(x) ~> up(s(x))\nrule off: up(z) ~> z\n"
        self.write("count.syn", rules)
        self.write("binds.syn", rules + "rule drop: lam(x. z) ~> z")
        limits = ("--timeout", "1.2", "--max-steps", "0")
        piped = self.start("--syntax", "count.syn", *limits, "-e", "up(z)")
        twice = Terminal(self, "--syntax", "count.syn", *limits, "-j", "2", "-e", "up(z)", "-e", "up(z)")
        binds = Terminal(self, "check", "--syntax", "binds.syn", *limits, "-e", "up(z) == z")
        chosen = Terminal(self, "--syntax", "count.syn", *limits, "--strategy", "normal", "-e", "up(z)")
        self.assertEqual([terminal.finish() for terminal in (twice, binds, chosen)], [3, 3, 3])
        self.assertRegex(twice.unread, "count.syn: note: .* the rules 'on' and 'off' overlap; .* add 'strategy applicative' or "
                                       "'strategy lazy' (.*\n)+.*time limit")
        self.assertEqual(twice.unread.count("note:"), 1)
        self.assertRegex(binds.unread, "binds.syn: note: .* add 'strategy lazy' ")
        self.assertNotIn("note:", chosen.unread + piped.communicate()[1].decode())
        self.assertNotIn("note:", self.shown("--syntax", "count.syn", "-e", "s(z)"))


main()
