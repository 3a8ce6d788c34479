"""The docs are true: their examples run, and they mention every option."""

import re

import transcripts
from harness import ROOT, Case, main

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


class Docs(Case):
    def commands(self):
        names = re.findall(r"^  ([a-z-]+) ", self.out("--help").split("Each has")[0], re.MULTILINE)
        self.assertLessEqual({"nf", "confluence"}, set(names))
        return names

    def choices(self, command, option):
        """The words that the option takes, or none if it takes any."""
        found = re.search(r"expected one of (.*); found", self.codb(command, option, "?", "--help", status=None).stderr)
        return found[1].split(", ") if found else []

    def test_examples_print_what_they_show(self):
        examples = 0
        for page in PAGES:
            self.setUp()
            with self.subTest(page.name):
                examples += transcripts.check(self, "".join(re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL)))
        self.assertGreater(examples, 50)

    def test_the_ci_job_runs(self):
        job = re.search(r"```yaml\n(.*?)```", (ROOT / "docs/ci.md").read_text(), re.DOTALL)[1]
        self.write("terms/a.lam", "(\\x. x) y\n2 2 == 4")
        self.write("expected/a.lam", "y")
        commands = re.findall(r"run: (codb .*)", job)
        self.assertEqual(len(commands), 2)
        for command in commands:
            self.assertNotIn("[exit", transcripts.Example(command).run(self.folder))
        self.write("terms/a.lam", "(\\x. x x) (\\x. x x)")  # no assertion, and a term that loops
        self.codb("terms", "--out-dir", "expected", status=3)
        for command in commands:
            self.assertNotIn("[exit", transcripts.Example(command).run(self.folder))

    def test_examples_in_the_help_and_the_manual_run(self):
        lines = re.findall(r"^\t(codb .*)", (ROOT / "docs/codb.1.scd").read_text().replace("\\\\", "\\"), re.MULTILINE)
        for command in self.commands():
            shown = self.out(command, "--help").split("Examples:\n")[1].split("\n\n")[0]
            self.assertIn("codb", shown)
            lines += re.split(r"\n(?!    )", shown)
        for line in lines:
            self.assertNotRegex(transcripts.Example(line).run(self.folder), r"\[exit|warning", line)

    def test_every_option_is_documented_and_completed(self):
        options = {option for command in self.commands() for option in re.findall(r"--[a-z-]+", self.out(command, "--help"))}
        self.assertGreater(len(options), 25)
        for name in ("docs/commands.md", "docs/codb.1.scd", "app/completion/_codb"):
            text = (ROOT / name).read_text()
            self.assertEqual([word for word in sorted(options) + self.commands() if word not in text], [], name)

    def test_every_command_and_choice_is_listed(self):
        manual, zsh = ((ROOT / name).read_text() for name in ("docs/codb.1.scd", "app/completion/_codb"))
        self.assertCountEqual(re.findall(r"^  '([a-z-]+):", zsh, re.MULTILINE), self.commands())
        section = manual.split("# COMMANDS")[1].split("\n# ")[0]
        self.assertCountEqual(re.findall(r"^\*([a-z-]+)\*", section, re.MULTILINE), self.commands())
        lists = set()
        for command in self.commands():
            for option in re.findall(r"^  (--[a-z-]+) [A-Z0]", self.out(command, "--help"), re.MULTILINE):
                if words := self.choices(command, option):
                    lists.add((option, " ".join(words)))
        self.assertEqual(set(re.findall(r"(--[a-z-]+)\[[^]]*\]:\w+:\(([^)]*)\)", zsh)), lists)
        for option, words in lists:
            if option != "--base":
                entries = " ".join(entry for entry in manual.split("\n\n") if f"*{option}*" in entry.split("\n")[0])
                self.assertLessEqual(set(words.split()), set(re.findall(r"\w+", entries)), option)

    def test_every_form_is_listed(self):
        forms = self.choices("nf", "--to")
        table = re.findall(r"^\| `(\w+)` \|.*\| (yes|no|up to eta) \| (?:yes|no) \|$", (ROOT / "docs/forms.md").read_text(), re.MULTILINE)
        self.assertCountEqual([form for form, _ in table], forms)
        forms.remove("blc8")  # it is bytes, so no JSON record has it
        table.remove(("blc8", "yes"))
        schema = (ROOT / "docs/record.schema.json").read_text()
        self.assertEqual([form for form in forms if f'"{form}"' not in schema], [])
        readable = [form for form in forms if form in self.choices("nf", "--from")]
        self.assertEqual([form for form, is_read in table if is_read == "yes"], readable)
        message = self.codb("--from", "json", stdin='{"form": "ski", "text": "I"}', status=2).stderr
        self.assertIn(f"{', '.join(readable[:-1])} or {readable[-1]}", message)

    def test_the_prompt_lists_every_strategy(self):
        line = re.search(r":strategy NAME +(.*)", self.out("repl", stdin=":help\n"))[1]
        self.assertEqual(re.split(", | or ", line), self.choices("nf", "--strategy"))

    def test_bash_completes(self):
        def completions(*words, program="codb"):
            script = (f"source {ROOT}/app/completion/codb.bash; HOME=$PWD; COMP_WORDS=('{program}' {' '.join(words)}); "
                      f"COMP_CWORD={len(words)}; _codb; echo ${{COMPREPLY[*]}}")
            return transcripts.Example(script).run(self.folder).split()

        self.assertEqual(completions("conv"), ["convert"])
        self.assertEqual(completions("check", "--ju"), ["--junit"])
        self.assertEqual(completions("--to", "l"), ["level", "latex"])
        self.assertEqual(completions("draw", "--to", "d"), ["dot"])
        self.assertEqual(completions("--strategy", "=", "ap"), ["applicative"])
        self.assertEqual(completions("''"), self.commands())
        self.assertEqual(completions("diff", "--stored-as", "h"), ["haskell", "hash"])
        self.assertEqual(completions("unify", "--up-to", "b"), ["beta"])
        self.assertEqual(completions("--json", "--pre"), ["--prelude"])
        self.assertEqual(completions("--load", "''"), [])
        self.write("my bin/codb", "#!/bin/sh\necho --mine").chmod(0o755)
        for program in (r"~/my\ bin/codb", '"$HOME/my bin/codb"', '"./my bin/codb"'):
            self.assertEqual(completions("--m", program=program), ["--mine"])

    def test_zsh_accepts_its_completion(self):
        self.assertEqual(transcripts.Example(f"zsh -n {ROOT}/app/completion/_codb").run(self.folder), "")

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target in re.findall(r"\]\((?!https?:)([\w./-]+\.\w+)(?:#[\w-]+)?\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
        for page in PAGES[1:]:
            self.assertIn(f"(docs/{page.name})", PAGES[0].read_text())

    def test_links_to_sections_find_their_headings(self):
        for page in PAGES:
            for target, section in re.findall(r"\]\(([\w./-]*)#([\w-]+)\)", page.read_text()):
                headings = re.findall(r"^#+ (.*)", (page.parent / (target or page.name)).read_text(), re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]
                self.assertIn(section, anchors, f"{page.name}: {target}")


main()
