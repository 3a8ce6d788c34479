"""Every record fits docs/record.schema.json."""

import json
import xml.etree.ElementTree as xml

import jsonschema
from harness import HUGE_TREE, OMEGA, ROOT, SAMPLES, Case, main

VALIDATOR = jsonschema.Draft7Validator(json.loads((ROOT / "docs/record.schema.json").read_text()))
TERMS = f"\\x. f x y\nm: [[tm]tm]tm |- (\\y. m[x. x y]) (\\z. z)\n{OMEGA}\nx )\n\\x. x\n{HUGE_TREE}\n"


class Records(Case):
    def validated(self, *arguments, **options):
        records = self.records(*arguments, status=None, **options)
        self.assertTrue(records)
        for record in records:
            VALIDATOR.validate(record)
        return records

    def test_every_form(self):
        for form in ("named", "index", "level", "codb", "blc", "paper", "maps", "latex", "hash", "ski", "ordered", "adbmal", "shifts"):
            with self.subTest(form):
                records = self.validated("--to", form, "--base", 1, stdin=TERMS)
                self.assertEqual([record["line"] for record in records], [1, 2, 3, 4, 5, 6])
                self.assertEqual([record["status"] for record in records[2:5]], ["loops", "error", "ok"])

    def test_every_command(self):
        for command in (["convert"], ["subst", "-s", "f := g"], ["info"], ["draw"], ["draw", "--to", "dot"],
                        ["trace", "--max-steps", 3], ["trace", "--next", "--max-output", "1K"],
                        ["diff", self.write("other.lam", "\\x. f x y\nx"), "-"]):
            with self.subTest(command):
                self.validated(*command, stdin=TERMS)
        self.validated("confluence", "--pairs", SAMPLES)
        self.validated("check", stdin=f"a == a; a == b; a != b; a != a; {OMEGA} == a")
        self.validated("check", "-e", "1 a b ->> a b; 1 a -> a; a == a == b", self.write("a.lc", "eval one : a =b> a"))
        self.validated("check", "-e", "a == a; f a == a", "--each", self.write("answers/one", "f = (").parent)

    def test_derivations(self):
        for name in ("system-f", "big-step"):
            self.validated("derive", "--proof", "--syntax", SAMPLES / f"judgements/{name}.syn", SAMPLES / f"judgements/{name}.terms")

    def test_described_terms(self):
        for form in ("named", "index", "level", "codb"):
            self.validated("--syntax", SAMPLES / "prenex.syn", "--to", form, SAMPLES / "prenex.terms")

    def test_the_schema_refuses_what_is_wrong(self):
        [record] = self.validated("--to", "codb", "-e", "x y")
        for change in ({"version": 2}, {"status": "fine"}, {"thinning": "12"}, {"nodes": [{"var": 0, "args": []}]}):
            self.assertFalse(VALIDATOR.is_valid({**record, **change}), change)

    def test_large_integers_survive_rounding(self):
        syntax = ("--syntax", self.write("a.syn", "sort tm = num(int)"))
        terms = "".join(f"num({number})\n" for number in (2**53 - 1, 2**53, 2**53 + 1, -2**53 - 1, 2**63 - 1, -2**63))
        records = self.validated(*syntax, stdin=terms)
        arguments = [record["nodes"][0]["args"][0] for record in records]
        self.assertEqual(["digits" in argument for argument in arguments], [False] + [True] * 5)
        for rounded in (float, lambda number: int(float(number))):
            for argument in arguments:
                argument["data"] = rounded(argument["data"])
            self.assertEqual(self.out(*syntax, "--from", "json", stdin=json.dumps(records)), terms)
        arguments[2]["data"] = 7
        self.assertEqual(self.out(*syntax, "--from", "json", stdin=json.dumps(records[2])), "num(7)\n")
        arguments[2]["digits"] = "9" * 20
        self.assertIn('"digits"', self.out(*syntax, "--from", "json", stdin=json.dumps(records[2]), status=2))

    def test_strings_stay_text(self):
        string = "\"\\ \n\t\x00\x1b[31m\x7f\x9b</td>&]]> é 𝜆 \\N"
        syntax = ("--syntax", self.write("a.syn", "sort tm = label(string)"), "-e", f"label({json.dumps(string)})")
        [record] = self.validated(*syntax)
        self.assertEqual(record["nodes"][0]["args"], [{"data": string}])
        self.assertTrue(record["text"].isprintable())
        picture = xml.fromstring(self.out("draw", *syntax[:3], 'label("</td>&]\\\\N")'))
        self.assertIn('"</td>&]\\\\N"', "".join(picture.itertext()))


main()
