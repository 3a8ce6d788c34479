"""What is installed or packaged works away from the checkout."""

import os
import re
import subprocess

from harness import CODB, INSTRUMENTED, ROOT, Case, main

FILES = {"bin/codb", "share/bash-completion/completions/codb", "share/doc/codb/README.md",
         "share/doc/codb/samples/system-f.syn", "share/codb/editors/vim/syntax/codb.vim",
         "share/codb/editors/textmate/syntaxes/codb.tmLanguage.json"}
LIBRARIES = ("PEGTL", "CLI11", "nlohmann/json", "xxHash", "utf8proc")


class Install(Case):
    def shell(self, *command, **options):
        done = subprocess.run(command, cwd=self.folder, check=False, stdin=subprocess.DEVNULL, capture_output=True, text=True, **options)
        self.assertEqual(done.returncode, 0, f"{command}: {done.stdout}{done.stderr}")
        return done.stdout

    def check_tree(self, prefix, notices="NOTICES"):
        files = self.files(prefix)
        self.assertLessEqual(FILES, set(files))
        self.assertTrue(any("man1/codb.1" in name for name in files))
        self.assertFalse([name for name in files if name.endswith((".a", ".hpp"))])
        sections = (self.folder / prefix / "share/doc/codb" / notices).read_text().split("\n======== ")[1:]
        for library in LIBRARIES:
            self.assertRegex(next(text for text in sections if library in text.split("\n")[0]), "Copyright")
        self.run_first_examples(self.folder / prefix / "bin")

    def run_first_examples(self, folder):
        commands = re.findall(r"^  ([a-z]+)  ", self.shell(folder / "codb", "--help"), re.MULTILINE)
        self.assertGreater(len(commands), 12)
        for command in commands:
            examples = self.shell(folder / "codb", command, "--help").split("Examples:\n")[1]
            self.shell("bash", "-o", "pipefail", "-c", re.split(r"\n(?!    )", examples)[0],
                       env={**os.environ, "PATH": f"{folder}:{os.environ['PATH']}"})

    def check_zsh_finds(self, root, prefix):
        """`root` stands for /, and the files are under `prefix` there."""
        folders = self.shell("zsh", "-fc", "print -l $fpath").split()
        found = [f"/{prefix}/{name}" for name in self.files(f"{root}/{prefix}") if name.endswith("/_codb")]
        self.assertEqual(len(found), 1)
        self.assertIn(os.path.dirname(found[0]), folders)

    def test_cmake_install(self):
        self.shell("cmake", "--install", CODB.parent, "--prefix", self.folder / "root/usr/local")
        self.check_tree("root/usr/local")
        self.check_zsh_finds("root", "usr/local")

    def test_c_library(self):
        """The manual's program is built in both ways, against an install that has been moved."""
        self.shell("cmake", "--install", CODB.parent, "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        library = next(prefix.rglob("libcodb.so"))
        declared = re.findall(r"^\w.* (codb_\w+)\(", (prefix / "include/codb.h").read_text(), re.MULTILINE)
        exported = self.shell("nm", "--dynamic", "--defined-only", "--format=just-symbols", library).split()
        self.assertCountEqual(exported, declared)

        section = (ROOT / "docs/library.md").read_text().split("\n## C\n")[1].split("\n## ")[0]
        blocks = dict(re.findall(r"```(\w+)\n(.*?)```", section, re.DOTALL))
        self.write("main.c", blocks["c"])
        self.write("CMakeLists.txt", blocks["cmake"])
        paths = {**os.environ, "PKG_CONFIG_PATH": str(library.parent / "pkgconfig"), "LD_LIBRARY_PATH": str(library.parent)}
        self.shell("bash", "-c", blocks["sh"], env=paths)
        self.assertEqual(self.shell("./main", env=paths), "49\n")
        self.shell("cmake", "-S", ".", "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.shell("cmake", "--build", "build")
        self.assertEqual(self.shell("build/main"), "49\n")

    def test_packages(self):
        self.shell("cpack", "--config", CODB.parent / "CPackConfig.cmake", "-B", self.folder)
        package = next(self.folder.glob("*.deb"))
        self.shell("lintian", "--fail-on", "error", package)
        self.shell("dpkg-deb", "--extract", package, "deb")
        self.check_tree("deb/usr", notices="copyright")
        self.check_zsh_finds("deb", "usr")
        (self.folder / "tar").mkdir()
        self.shell("tar", "-xf", next(self.folder.glob("*.tar.gz")), "-C", "tar", "--strip-components", "1")
        self.check_tree("tar")

    def test_libraries_of_one_command_are_not_linked(self):
        self.assertNotRegex(self.shell("ldd", CODB), "edit|tinfo|gvc")


main("this build is not for installing here" if INSTRUMENTED else None)
