"""What the command-line tests share. CTest sets CODB to the program under test."""

import json
import os
import pathlib
import resource
import subprocess
import sys
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
CODB = pathlib.Path(os.environ.get("CODB", ROOT / "build/codb"))
SHARED = pathlib.Path(os.environ.get("CODB_SHARED", ROOT.parent / "shared"))
SAMPLES = ROOT / "samples"
INSTRUMENTED = bool(os.environ.get("CODB_INSTRUMENT"))  # by a sanitizer or an emulator: slower, and larger
SKIPPED = 77

OMEGA = r"(\x. x x) (\x. x x)"
GROWING = r"3 3 3 3 (\x. x a) f"  # has a normal form, but far too large a one
ENDLESS = r"3 3 3 3 3 (\x. x) y"  # has a normal form, but far too many steps from it
HUGE_TREE = r"60 (\t l n. n (t l n) (t l n)) (\l n. l)"

os.environ["PATH"] = f"{CODB.parent}{os.pathsep}{os.environ['PATH']}"
os.environ.pop("NO_COLOR", None)
resource.setrlimit(resource.RLIMIT_STACK, (8 << 20, resource.getrlimit(resource.RLIMIT_STACK)[1]))


class Case(unittest.TestCase):
    """Each test has an empty folder of its own, and runs codb there."""

    maxDiff = 4000

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = pathlib.Path(folder.name)

    def write(self, name, contents):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return path

    def files(self, below="."):
        top = self.folder / below
        return sorted(str(path.relative_to(top)) for path in top.rglob("*") if path.is_file())

    def codb(self, *arguments, stdin="", status=0, before=(), **options):
        """Runs codb, requires the exit status unless it is None, and returns the process."""
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run(
            [*before, CODB, *map(str, arguments)],
            input=stdin if isinstance(stdin, bytes) else stdin.encode(),
            stderr=subprocess.PIPE, cwd=self.folder, timeout=300, check=False, **options)
        done.stdout = (done.stdout or b"").decode()
        done.stderr = done.stderr.decode()
        if status is not None:
            self.assertEqual(done.returncode, status, done.stderr[-2000:])
        return done

    def out(self, *arguments, **options):
        return self.codb(*arguments, **options).stdout

    def records(self, *arguments, **options):
        return [json.loads(line) for line in self.out(*arguments, "--json", **options).split("\n")[:-1]]

    def start(self, *arguments, **options):
        for stream in ("stdin", "stdout", "stderr"):
            options.setdefault(stream, subprocess.PIPE)
        process = subprocess.Popen([CODB, *map(str, arguments)], cwd=self.folder, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.kill)
        return process

    def assert_same(self, actual, expected):
        """For texts too long to show."""
        self.assertTrue(actual == expected, f"{actual[:200]!r}... is not {expected[:200]!r}...")


def main(skip_because=None):
    if skip_because:
        print(f"skipped: {skip_because}")
        sys.exit(SKIPPED)
    unittest.main()
