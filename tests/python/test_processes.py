"""Threads, signals, forks and memory. No test is timed: work that should be stopped would never end."""

import concurrent.futures
import multiprocessing
import os
import pathlib
import signal
import subprocess
import sys
import textwrap
import threading
import time
import unittest
import warnings

import codb
from harness import ENDLESS, ROOT

# Only a test that fails gets so far.
PATIENCE = 60
UNBOUNDED = {"max_steps": 0, "timeout": PATIENCE}


def wait_for_work():
    """Returns when another thread has used some processor time. It can't if that one holds the interpreter's lock."""
    def others():
        return time.process_time() - time.thread_time()
    start = others()
    deadline = time.monotonic() + PATIENCE
    while others() < start + 0.05 and time.monotonic() < deadline:
        time.sleep(0.005)


class Threads(unittest.TestCase):
    def setUp(self):
        self.pool = concurrent.futures.ThreadPoolExecutor(4)
        self.addCleanup(self.pool.shutdown)

    def busy_session(self):
        session = codb.Session()
        self.addCleanup(session.close)
        call = self.pool.submit(session.nf, ENDLESS, **UNBOUNDED)
        wait_for_work()
        return session, call

    def test_other_threads_run_meanwhile_and_can_cancel(self):
        session, call = self.busy_session()
        self.assertEqual(codb.nf("2 f x"), "f (f x)")
        self.assertFalse(call.done())
        session.cancel()
        self.assertEqual((type(call.exception()), call.exception().code), (codb.NoAnswer, "cancelled"))
        self.assertEqual(session.nf("2 f x"), "f (f x)")

    def test_closing_ends_the_call_and_those_that_wait(self):
        session, call = self.busy_session()
        waiting = self.pool.submit(session.nf, "x")
        session.close()
        self.assertEqual(call.exception().code, "cancelled")
        self.assertIsInstance(waiting.exception(), ValueError)

    def test_each_thread_gets_its_own_results(self):
        numbers = range(2, 400)
        for nf in (codb.nf, codb.Session().nf):
            results = self.pool.map(lambda number, nf=nf: nf(f"mul {number} 9", prelude=True, fold=True), numbers)
            self.assertEqual(list(results), [str(number * 9) for number in numbers])

    def test_a_forked_child_does_not_wait_for_a_thread_that_it_lacks(self):
        idle = codb.Session()
        idle.define("a = b")
        busy, _ = self.busy_session()

        def child():
            self.assertEqual((idle.nf("a"), codb.nf("a")), ("b", "a"))
            self.assertRaises(RuntimeError, busy.nf, "a")

        self.assertEqual(exit_status_of(child), 0)

    def test_forks_amid_many_calls(self):
        stop = threading.Event()
        self.addCleanup(stop.set)

        def call_on():
            while not stop.is_set():
                codb.nf("x")

        for _ in range(3):
            self.pool.submit(call_on)
        for _ in range(100):
            self.assertEqual(exit_status_of(lambda: self.assertEqual(codb.Session().nf("x"), "x")), 0)


def exit_status_of(function):
    process = multiprocessing.get_context("fork").Process(target=function, daemon=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", DeprecationWarning)  # about forking with threads
        process.start()
    process.join(PATIENCE)
    process.kill()
    return process.exitcode


class Signals(unittest.TestCase):
    def signal_soon(self, number=signal.SIGINT, handler=signal.default_int_handler):
        self.addCleanup(signal.signal, number, signal.signal(number, handler))
        sender = threading.Thread(target=lambda: (wait_for_work(), os.kill(os.getpid(), number)))
        sender.start()
        return sender

    def test_ctrl_c_stops_each_kind_of_work(self):
        s = codb.Session(**UNBOUNDED)
        loop = "sort t = a | b  judgement j(t)  infer j: j(x) if j(x)  property p: x == x"
        for call in (lambda: s.nf(ENDLESS), lambda: codb.nf(ENDLESS, **UNBOUNDED), lambda: s.equal(ENDLESS, "y"),
                     lambda: s.execute(rf"\y. {ENDLESS}"), lambda: s.derive("j(a)", syntax=loop), lambda: s.generate(count=10**7, to="hash"),
                     lambda: s.falsify((ROOT / "tests/models/sums.syn").read_text(), time=PATIENCE)):
            sender = self.signal_soon()
            start = time.monotonic()
            self.assertRaises(KeyboardInterrupt, call)
            self.assertLess(time.monotonic() - start, PATIENCE, "the work ran on to its limit")
            sender.join()
            self.assertEqual((s.nf("2 f x"), codb.nf("2 f x")), ("f (f x)", "f (f x)"))

    def test_a_handler_may_call_codb(self):
        session, seen = codb.Session(), []

        def handler(*_):
            self.assertRaises(RuntimeError, session.nf, "x")
            seen.append(codb.nf("2 f x"))
            session.cancel()

        sender = self.signal_soon(signal.SIGUSR1, handler)
        with self.assertRaises(codb.NoAnswer) as caught:
            session.nf(ENDLESS, **UNBOUNDED)
        sender.join()
        self.assertEqual((caught.exception.code, seen), ("cancelled", ["f (f x)"]))


class Processes(unittest.TestCase):
    def python(self, program):
        done = subprocess.run([sys.executable, "-c", textwrap.dedent(program)], capture_output=True, text=True, timeout=PATIENCE, check=False)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_workers_send_back_answers_and_errors(self):
        with concurrent.futures.ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            self.assertEqual(pool.submit(codb.unify, "?a == b").result().images, {"?a": "b"})
            error = pool.submit(codb.nf, "x )").exception()
        self.assertEqual((type(error), error.line, error.column), (codb.Error, 1, 3))

    def test_python_exits_while_daemon_threads_work(self):
        self.python(f"""
            import codb, threading, time
            def many():
                while True:
                    codb.nf("mul 6 7", prelude=True)
            threading.Thread(target=many, daemon=True).start()
            threading.Thread(target=codb.Session(max_steps=0).nf, args=[{ENDLESS!r}], daemon=True).start()
            time.sleep(0.1)
        """)


def resident_bytes():
    return int(pathlib.Path("/proc/self/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE")


@unittest.skipUnless(sys.platform == "linux", "it reads /proc")
class Memory(unittest.TestCase):
    def test_it_stays_flat_over_many_calls(self):
        session = codb.Session(prelude=True)

        def calls(numbers):
            for number in numbers:
                codb.nf(rf"(\x. x) v{number}")
                session.unify(f"?m{number} == f K c{number}")
                self.assertRaises(codb.Error, session.nf, f"w{number} )")
                if number % 10 == 0:
                    codb.nf("x", max_steps=number + 1)  # options that are never the same
                    codb.Session().define(f"d{number} = x")  # and never closed

        calls(range(2000))
        before, blocks = resident_bytes(), sys.getallocatedblocks()
        calls(range(2000, 22_000))
        self.assertLess(resident_bytes() - before, 500_000)
        self.assertLess(sys.getallocatedblocks() - blocks, 500)

    def test_a_large_call_gives_its_memory_back(self):
        before = resident_bytes()
        self.assertRaises(codb.NoAnswer, codb.nf, "3 3 3 3", max_memory="200M")
        self.assertLess(resident_bytes() - before, 50_000_000)
