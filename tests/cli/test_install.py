"""What is installed or packaged works away from the checkout."""

import subprocess

from harness import CODB, SANITIZED, Case, main

FILES = {"bin/codb", "share/bash-completion/completions/codb", "share/doc/codb/README.md",
         "share/doc/codb/samples/system-f.syn"}


class Install(Case):
    def shell(self, *command):
        return subprocess.run(command, cwd=self.folder, check=True, capture_output=True, text=True).stdout

    def check_tree(self, prefix):
        files = self.files(prefix)
        self.assertLessEqual(FILES, set(files))
        for part in ("man1/codb.1", "/_codb"):
            self.assertTrue(any(part in name for name in files), part)
        self.assertFalse([name for name in files if name.endswith((".a", ".hpp"))])
        self.assertEqual(self.shell(self.folder / prefix / "bin/codb", "--prelude", "--fold", "-e", "mul 6 7"), "42\n")

    def test_cmake_install(self):
        self.shell("cmake", "--install", CODB.parent, "--prefix", self.folder / "prefix")
        self.check_tree("prefix")

    def test_packages(self):
        self.shell("cpack", "--config", CODB.parent / "CPackConfig.cmake", "-B", self.folder)
        self.shell("dpkg-deb", "--extract", next(self.folder.glob("*.deb")), "deb")
        self.check_tree("deb/usr")
        (self.folder / "tar").mkdir()
        self.shell("tar", "-xf", next(self.folder.glob("*.tar.gz")), "-C", "tar", "--strip-components", "1")
        self.check_tree("tar")

    def test_libraries_of_one_command_are_not_linked(self):
        self.assertNotRegex(self.shell("ldd", CODB), "edit|tinfo|gvc")


main("a build with sanitizers is not for installing" if SANITIZED else None)
