"""Files as people save them give the same result as a clean one."""

import json
import re
import unicodedata

from harness import SAMPLES, Case, main

TERMS = """-- café
twice = λf x. f (f x)
café = \\été.
    été
      été
twice café naïve
let a = twice; b = a a
in b g
"""
RESULTS = "naïve naïve (naïve naïve)\n\\a. g (g (g (g a)))\n"


def saved_otherwise(text):
    yield "byte-order mark", ("\ufeff" + text).encode()
    for encoding in ("utf-16", "utf-16-le", "utf-16-be", "utf-32"):
        yield encoding, text.encode(encoding)
    yield "CRLF", text.replace("\n", "\r\n").encode()
    yield "CR", text.replace("\n", "\r").encode()
    yield "UTF-16 with CRLF", text.replace("\n", "\r\n").encode("utf-16")
    yield "no final newline", text.rstrip().encode()
    yield "indented as a whole", "".join("    " + line for line in text.splitlines(True)).encode()
    yield "trailing space", text.replace("\n", " \t\n\n").encode()
    yield "tabs", text.replace("    ", "\t").encode()
    yield "decomposed accents", unicodedata.normalize("NFD", text).encode()


def typed_otherwise(text):
    yield "tabs between", text.replace(" ", "\t").encode()
    yield "non-breaking spaces", text.replace(" ", "\u00a0").encode()
    yield "zero-width spaces", text.replace(" ", "\u200b \u200b").replace("\n", "\n\u200b").encode()
    yield "soft hyphens", re.sub("(?<=[a-z])(?=[a-z])", "\u00ad", text).encode()
    yield "half decomposed", text.replace("é", "e\u0301", 3).encode()
    yield "legacy comments", b"-- caf\xe9\n{- \x93quoted\x94 -}\n# \xff\n" + text.encode()
    yield "DOS end of file", text.encode() + b"\x1a"


class Encodings(Case):
    def test_lambda_terms(self):
        for name, contents in [*saved_otherwise(TERMS), *typed_otherwise(TERMS)]:
            with self.subTest(name):
                done = self.codb(self.write("terms.lam", contents))
                self.assertEqual((done.stdout, done.stderr), (RESULTS, ""))
                self.assertEqual(self.out(stdin=contents), RESULTS)

    def test_descriptions(self):
        text = (SAMPLES / "prenex.syn").read_text()
        for name, contents in [*saved_otherwise(text), *typed_otherwise(text)]:
            with self.subTest(name):
                self.assertEqual(self.out("--syntax", self.write("a.syn", contents), SAMPLES / "prenex.terms"),
                                 (SAMPLES / "prenex.expected").read_text())

    def test_json(self):
        records = self.records("nf", stdin=TERMS)
        layouts = ["".join(json.dumps(record, ensure_ascii=False, indent=indent) + "\n" for record in records)
                   for indent in (None, 0, 2)]
        for text in [*layouts, json.dumps(records, indent=2, sort_keys=True), json.dumps(records)]:
            for name, contents in saved_otherwise(text):
                with self.subTest(name):
                    self.assertEqual(self.out("convert", self.write("terms.json", contents)), RESULTS)

    def test_json_numbers_with_a_point(self):
        for form in ("named", "index", "codb"):
            text = self.out("--to", form, "--json", stdin=TERMS)
            pointed = json.dumps([json.loads(line, parse_int=float) for line in text.splitlines()])
            self.assertEqual(self.out("convert", "--from", "json", stdin=pointed), RESULTS)
        self.codb("--from", "json", stdin='{"form": "index", "scope": [{"name": "x"}], "root": {"var": 0.5}}', status=2)

    def test_a_legacy_code_page_in_a_name_is_refused_by_name(self):
        done = self.codb(stdin=b"caf\xe9 x\ny\n", status=2)
        self.assertIn("<stdin>:1:4: error: the byte 0xE9 is not UTF-8", done.stderr)
        self.assertEqual(done.stdout.splitlines()[1], "y")

    def test_a_binary_file_is_refused_by_name(self):
        self.assertIn("not a text file", self.codb(stdin=b"\x7fELF\2\1\1" + bytes(200), status=2).stderr)
        self.assertIn("not a text file", self.codb("/dev/zero", status=2).stderr)

    def test_lines_and_columns_hold_far_into_a_file(self):
        done = self.codb(stdin="x y\n" * 40000 + "λé. é; " * 20000 + "é )\n", status=2)
        self.assertIn("<stdin>:40001:140003: error", done.stderr)


main()
