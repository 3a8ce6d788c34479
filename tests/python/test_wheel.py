"""What the wheel and the sdist hold, and what they need of the system."""

import importlib.metadata
import pathlib
import re
import subprocess
import sys
import tarfile

import codb
from harness import CODB, ROOT, Case

PACKAGE = pathlib.Path(codb.__file__).parent
ENGINE = PACKAGE / "_engine.abi3.so"


class Wheel(Case):
    def shell(self, *command, **options):
        return subprocess.run(command, cwd=self.folder, stdout=subprocess.PIPE, text=True, check=True, **options).stdout

    def test_it_has_the_package_the_command_and_the_notices(self):
        distribution = importlib.metadata.distribution("codb")
        self.assertEqual([file.locate().resolve() for file in distribution.files if not file.parts[0].startswith("codb")], [CODB.resolve()])
        self.assertEqual({path.name for path in PACKAGE.iterdir() if path.suffix != ".py"} - {"__pycache__"}, {ENGINE.name, "_engine.pyi", "py.typed"})
        self.assertRegex(distribution.read_text("licenses/NOTICES"), "(?s)PEGTL.*Copyright")
        self.assertIn("Tag: cp310-abi3-", distribution.read_text("WHEEL"))
        self.assertIsNone(distribution.requires)

    def test_there_is_one_version(self):
        self.assertEqual(importlib.metadata.version("codb"), codb.__version__)
        self.assertEqual(self.out("--version").split()[1], codb.__version__)

    def test_it_needs_only_the_c_library_and_exports_one_symbol(self):
        for binary in (ENGINE, CODB):
            needed = re.findall(r"NEEDED.*\[(lib\w+)", self.shell("readelf", "--dynamic", binary))
            self.assertIn("libc", needed)
            self.assertLessEqual(set(needed), {"libc", "libm", "libdl", "libpthread"})
        self.assertEqual(self.shell("nm", "--dynamic", "--defined-only", ENGINE).split()[2:], ["PyInit__engine"])

    def test_the_python_of_the_system_can_use_it_too(self):
        program = "import codb; print(codb.nf('mul 6 7', prelude=True, fold=True))"
        self.assertEqual(self.shell("/usr/bin/python3", "-Bc", program, env={"PYTHONPATH": PACKAGE.parent}), "42\n")

    def test_python_m_is_the_command(self):
        script = f"'{sys.executable}' -m codb generate --count 1e9 | head -1 >/dev/null; echo ${{PIPESTATUS[0]}}; '{sys.executable}' -m codb -e '2 f x'"
        self.assertEqual(self.shell("bash", "-c", script), "141\nf (f x)\n")  # 141 is SIGPIPE

    def test_the_sdist_has_the_sources_and_no_build(self):
        with tarfile.open(ROOT / f"build-python/codb-{codb.__version__}.tar.gz") as sdist:
            names = {name.partition("/")[2] for name in sdist.getnames()}
        sources = {str(path.relative_to(ROOT)) for folder in ("cmake", "grammar", "lib", "samples") for path in (ROOT / folder).rglob("*") if path.is_file()}
        self.assertLessEqual(sources | {"CMakeLists.txt", "app/main.cpp", "app/python/engine.c", "docs/codb.1.scd"}, names)
        self.assertEqual([name for name in names if re.search("^build|node_modules|__pycache__", name)], [])
