"""Transcripts: shell commands after `$ `, each followed by all that it prints.

A command goes on over lines that start with `> `. A status other than 0 is shown as a last line
`[exit N]`. In output, `<...>` stands for any text. Lines that start with `#` are comments. The
commands of one transcript run in order, in one folder that has a copy of samples/.
"""

import dataclasses
import re
import shutil
import subprocess

from harness import SAMPLES


@dataclasses.dataclass
class Example:
    command: str
    expected: str = ""

    def matches(self, actual):
        pattern = ".*".join(map(re.escape, self.expected.rstrip("\n").split("<...>")))
        return re.fullmatch(pattern, actual.rstrip("\n"), re.DOTALL) is not None

    def run(self, folder):
        if not (folder / "samples").exists():
            shutil.copytree(SAMPLES, folder / "samples")
        done = subprocess.run(["bash", "-o", "pipefail", "-c", self.command], cwd=folder, check=False, timeout=300,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        return done.stdout.decode() + (f"[exit {done.returncode}]\n" if done.returncode else "")


def parse(text):
    examples = []
    for line in text.split("\n"):
        if line.startswith("$ "):
            examples.append(Example(line[2:]))
        elif line.startswith("#") or not examples:
            continue
        elif re.match(">( |$)", line) and not examples[-1].expected:
            examples[-1].command += "\n" + line[2:]
        else:
            examples[-1].expected += line + "\n"
    return examples


def check(case, text):
    """Runs a transcript in the folder of a test case, and returns how many commands it has."""
    examples = parse(text)
    for example in examples:
        with case.subTest(example.command):
            actual = example.run(case.folder)
            if not example.matches(actual):
                case.assertEqual(actual.rstrip("\n"), example.expected.rstrip("\n"))
    return len(examples)
