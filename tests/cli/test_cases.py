"""The transcripts of tests/cases, and the samples."""

import transcripts
from harness import ROOT, SAMPLES, Case, main


class Cases(Case):
    def test_transcripts(self):
        paths = sorted((ROOT / "tests/cases").glob("*.txt"))
        self.assertTrue(paths)
        for path in paths:
            self.setUp()
            with self.subTest(path.name):
                self.assertGreater(transcripts.check(self, path.read_text()), 0)

    def test_samples_give_their_results(self):
        descriptions = sorted(SAMPLES.glob("*.syn"))
        self.assertEqual(len(descriptions), 9)
        for description in descriptions:
            terms = description.with_suffix(".terms")
            with self.subTest(description.name):
                self.assertEqual(self.out("--syntax", description, terms), terms.with_suffix(".expected").read_text())
                self.codb("check", "--syntax", description, terms)
        self.codb("check", SAMPLES / "church.lam")

    def test_samples_of_judgements_give_their_answers(self):
        descriptions = sorted((SAMPLES / "judgements").glob("*.syn"))
        self.assertEqual(len(descriptions), 5)
        for description in descriptions:
            for options in ([], ["--fair"]):
                with self.subTest(description.name, options=options):
                    self.assertEqual(self.out("derive", *options, "--syntax", description, description.with_suffix(".terms"), status=1),
                                     description.with_suffix(".expected").read_text())

    def test_samples_get_no_warning(self):
        for description in sorted(SAMPLES.rglob("*.syn")):
            with self.subTest(str(description.relative_to(SAMPLES))):
                self.assertNotIn(f"{description.name}:", self.codb("convert", "--syntax", description, "-e", "x", status=None).stderr)

    def test_prelude(self):
        self.assertEqual(self.codb("check", "--prelude", ROOT / "tests/cases/prelude.lam").stderr.count("\n"), 1)


main()
