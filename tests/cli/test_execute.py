"""`codb execute`, and programs as bytes."""

import os
import pty
import random
import select
import signal
import subprocess
import time

from harness import OMEGA, Case, main

LISTS = r"""
zero = \x y. x
one = \x y. y
nil = \x y. y
cons = \h t z. z h t
append = \a b. a (\h t end. cons h (append t b)) b
onto = \done list. list (\h t end. onto (cons h done) t) done
map = \f list. list (\h t end. cons (f h) (map f t)) nil
not = \b. b one zero
"""
CAT = r"\input. input"
A_LIST = r"a list, which is '\z. z head tail' or '\x y. y'"
A_BIT = r"a bit, which is '\x y. x' for 0 or '\x y. y' for 1"


def listed(members, end="nil"):
    return "".join(f"(cons {member} " for member in members) + end + ")" * len(members)


def bits(digits, end="nil"):
    return listed([("zero", "one")[int(digit)] for digit in digits], end)


def text(characters, end="nil"):
    return listed([bits(f"{byte:08b}") for byte in characters.encode()], end)


class Programs(Case):
    def program(self, term):
        return self.write("program.lam", f"{LISTS}\n{term}\n").name

    def bytes_of(self, *arguments, stdin=b"", **options):
        with open(self.folder / "output", "wb") as output:
            self.codb(*arguments, stdin=stdin, stdout=output, **options)
        return (self.folder / "output").read_bytes()

    def expect(self, descriptor, wanted):
        found = b""
        while len(found) < len(wanted):
            self.assertTrue(select.select([descriptor], [], [], 60)[0], f"only {found} came")
            more = os.read(descriptor, len(wanted) - len(found))
            self.assertTrue(more, f"only {found} came")
            found += more
        self.assertEqual(found, wanted)


class Execute(Programs):
    def test_bytes_go_through_as_the_program_says(self):
        data = b"\xff\xfe\0\0\0\0\r\n" + bytes(range(256)) + random.Random(1).randbytes(6000)
        mirrored = bytes(int(f"{byte:08b}"[::-1], 2) for byte in data)
        for term, expected in ((CAT, data), ("onto nil", data[::-1]), (r"\s. append s s", data * 2),
                               ("map (map not)", bytes(255 - byte for byte in data)), ("map (onto nil)", mirrored)):
            for native in ("off", "always"):
                with self.subTest(term, native=native):
                    found = self.bytes_of("execute", self.program(term), stdin=data, env={**os.environ, "CODB_NATIVE": native})
                    self.assert_same(found, expected)

    def test_empty_input_and_output(self):
        self.assertEqual(self.out("execute", "-e", CAT), "")
        self.assertEqual(self.out("execute", self.program(r"\s. nil"), stdin="unread"), "")

    def test_bits(self):
        self.assertEqual(self.out("execute", "--bits", self.program("map not"), stdin="0 01\r\n1\n"), "1100")
        done = self.codb("execute", "--bits", "-e", CAT, stdin="01x1", status=2)
        self.assertEqual(done.stdout, "01")
        self.assertIn("byte 3 of the input is not 0, 1 or white space", done.stderr)

    def test_a_cell_counts_up_to_beta_and_eta(self):
        term = r"\s c n. c (\x y. (\i. i) x) (\c. c one nil) ((\i. i) n)"
        self.assertEqual(self.out("execute", "--bits", self.program(term)), "01")

    def test_the_program_may_be_in_any_form(self):
        for form in ("index", "level", "codb", "blc", "blc8"):
            self.write("stored", self.bytes_of("convert", "--to", form, self.program("onto nil")))
            self.assertEqual(self.out("execute", "--from", form, "stored", stdin="abc"), "cba", form)
        self.write("lists.lam", LISTS)
        self.assertEqual(self.out("execute", "--load", "lists.lam", "-e", "onto nil", stdin="abc"), "cba")

    def test_what_follows_packed_bits_starts_the_input(self):
        for term in (CAT, r"\s. (\x. x) s", r"(\x. x) (\x. x)", r"(\x y. y) (\x y. x) ((\x. x) (\x y. y) (\x. x) (\x. x))"):
            packed = self.bytes_of("convert", "--to", "blc8", "-e", term)
            self.write("p.blc8", packed + b"\0\xff\n")
            self.assertEqual(self.bytes_of("execute", "p.blc8", stdin=b"rest"), b"\0\xff\nrest")
        done = self.codb("execute", "--from", "blc8", "-", stdin=" hello")
        self.assertEqual((done.stdout, done.stderr), ("hello", ""))

    def test_bad_output_is_explained_and_what_came_before_is_kept(self):
        for options, result, kept, message in (
            ((), "2", "", rf"the output to be {A_LIST}; found '\a b. a (a b)'"),
            ((), text("ok", "zero"), "ok", rf"the output after 2 bytes to be {A_LIST}; found '\a b. a'"),
            ((), r"\c n. c zero n", "", f"the output to be {A_LIST}; found"),
            ((), r"\c n. c zero nil c", "", f"the output to be {A_LIST}; found"),
            ((), r"\c n. c input", "", rf"the output to be {A_LIST}; found '\a b. a ...'"),
            ((), text("ok", "(cons 3 nil)"), "ok", rf"byte 3 of the output to be {A_LIST}; found '\a b. a (a (a b))'"),
            ((), listed([bits("010", "zero")]), "", f"byte 1 of the output, after 3 bits, to be {A_LIST}"),
            ((), text("k", listed([bits("0100001")])), "k", "byte 2 of the output to be a list of 8 bits, but it has 7"),
            ((), listed([bits("010000010")]), "", "byte 1 of the output to be a list of 8 bits, but it has more"),
            ((), listed([bits("01", "(cons 2 nil)")]), "", f"bit 3 of byte 1 of the output to be {A_BIT}"),
            ((), r"\c. c (\d. d (\x y. c d) nil) nil", "", rf"bit 1 of byte 1 of the output to be {A_BIT}; found '\a b. cons cons''"),
            (("--bits",), bits("01", r"(cons (\x y z. z) nil)"), "01", rf"bit 3 of the output to be {A_BIT}; found '\a b c. c'"),
        ):
            with self.subTest(message):
                done = self.codb("execute", *options, self.program(rf"\input. {result}"), status=2)
                self.assertEqual(done.stdout, kept)
                self.assertIn(f"error: expected {message}", done.stderr)

    def test_limits_keep_the_output(self):
        for options, rest, message in (
            (("--max-steps", 100000), f"({OMEGA})", "step limit"),
            (("--timeout", 0.5), f"({OMEGA})", "time limit"),
            (("--max-memory", "16M"), r"((\x. x x x) (\x. x x x))", "memory limit"),
            (("--max-output", 2), text("more"), "output limit"),
            ((), "(let x = x in x)", "the program loops"),
        ):
            with self.subTest(message):
                done = self.codb("execute", *options, self.program(rf"\s. {text('ok', rest)}"), status=3)
                self.assertEqual(done.stdout, "ok")
                self.assertIn(message, done.stderr)

    def test_what_is_no_program_is_refused(self):
        for arguments, message in (
            ((), "needs one program"), (("a.lam", "b.lam"), "needs one program"), ((".",), "needs one program"),
            (("missing.lam",), "cannot open"), (("-e", "a = 1"), "no term to run"), (("-e", r"\x. x )"), "closes nothing"),
            (("-e", f"{CAT}; {CAT}"), "a program is one term"), (("-e", r"\s. f s"), "'f' is free"),
            (("--syntax", "a.syn", "-e", CAT), "cannot go with --syntax"),
        ):
            done = self.codb("execute", *arguments, stdin="x", status=2)
            self.assertEqual(done.stdout, "")
            self.assertIn(message, done.stderr)

    def test_a_dialogue_over_pipes(self):
        process = self.start("execute", self.program(rf"\s. {text('> ', 's')}"), bufsize=0)
        self.expect(process.stdout.fileno(), b"> ")
        for line in (b"a", b"second\n"):
            process.stdin.write(line)
            self.expect(process.stdout.fileno(), line)
        process.stdin.close()
        self.assertEqual(process.wait(60), 0)

    def test_a_dialogue_at_a_terminal(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        process = self.start("execute", self.program(rf"\s. {text('> ', '(append s s)')}"), stdin=theirs, stdout=theirs)
        os.close(theirs)
        self.expect(ours, b"> ")
        os.write(ours, b"hi\n")
        self.expect(ours, b"hi\r\nhi\r\n")  # the terminal's echo, and the program's
        os.write(ours, b"\x04")
        self.expect(ours, b"hi\r\n")
        self.assertEqual(process.wait(60), 0)

    def test_input_that_is_not_needed_is_not_awaited(self):
        process = self.start("execute", self.program(rf"\s. {text('done')}"))
        self.assertEqual(process.wait(60), 0)

    def test_waiting_is_off_the_clock(self):
        process = self.start("execute", "--timeout", 1, self.program(rf"\s. {text('>', 's')}"))
        self.expect(process.stdout.fileno(), b">")
        time.sleep(1.2)
        self.assertEqual((process.communicate(b"x" * 500), process.returncode), ((b"x" * 500, b""), 0))

    def test_output_appears_while_the_program_works_on(self):
        process = self.start("execute", self.program(rf"\s. {text('early', f'({OMEGA})')}"))
        self.expect(process.stdout.fileno(), b"early")

    def test_a_closed_pipe_ends_it_quietly(self):
        process = self.start("execute", self.program(rf"yes = {text('y', 'yes')}; \s. yes"), stdin=subprocess.DEVNULL)
        self.expect(process.stdout.fileno(), b"yyy")
        process.stdout.close()
        self.assertEqual((process.wait(60), process.stderr.read()), (-signal.SIGPIPE, b""))

    def test_memory_does_not_grow(self):
        """Were they kept, the cells alone would take more than the limit."""
        count = 2_000_000
        limit = ("--bits", "--max-memory", "16M")
        last = r"last = \seen s z. s (\h t end. last h t z) (z seen nil); last one"
        self.assertEqual(self.out("execute", *limit, self.program(last), stdin="1" * count + "0"), "0")
        endless = r"from = \b. cons b (from (not b)); all = from zero; \s. all"
        done = self.codb("execute", *limit, "--max-output", count, self.program(endless), status=3)
        self.assert_same(done.stdout, "01" * (count // 2))
        self.assertIn("output limit", done.stderr)


class PackedBits(Programs):
    def test_they_are_the_bits_of_blc(self):
        for term in (CAT, r"\x y. y", r"\x y. x y", r"\x y z. x z (y z)", OMEGA, "1000"):
            digits = self.out("convert", "--to", "blc", "-e", term).strip()
            size = (len(digits) + 7) // 8
            packed = self.bytes_of("convert", "--to", "blc8", "-e", term)
            self.assertEqual(packed, int(digits.ljust(8 * size, "0"), 2).to_bytes(size, "big"))
            self.assertEqual(self.out("convert", "--from", "blc8", "--to", "blc", stdin=packed).strip(), digits)
        self.assertEqual(self.out("--to", "blc8", "-e", r"(\x. x) (\x. x)"), " ")
        self.assertEqual(self.out("subst", "-s", r"f := \x. x", "--to", "blc8", "-e", "f"), " ")
        self.assertEqual(self.out("--to", "blc8", "--to", "blc", "-e", CAT), "0010\n")

    def test_each_file_has_one_term(self):
        self.write("in/a.lam", CAT)
        self.write("in/b.lam", "2")
        self.codb("in", "--to", "blc8", "--out-dir", "out")
        self.assertEqual(self.files("out"), ["a.blc8", "b.blc8"])
        self.codb("diff", "in", "out")
        done = self.codb("in", "--to", "blc8", status=2)
        self.assertEqual(done.stdout, " ")
        self.assertIn("b.lam:1:1: error: the form blc8 holds one term", done.stderr)

    def test_a_failure_writes_no_bytes(self):
        self.assertEqual(self.out("--to", "blc8", "-e", "x", status=2), "")
        self.assertEqual(self.out("--to", "blc8", "-e", OMEGA, status=3), "")

    def test_it_is_refused_where_results_are_text(self):
        for arguments in (("trace",), ("repl",), ("derive",), ("--json",)):
            self.assertIn("the form blc8", self.codb(*arguments, "--to", "blc8", "-e", CAT, status=2).stderr)


main()
