"""`trace --next`, against a naive stepper on terms with names."""

import itertools
import json
import random
import re

from harness import SAMPLES, Case, main

# A term is a name, ("lam", name, body) or ("app", function, argument).
NAMES = ("x", "y", "é")


def random_term(chance, size):
    if size <= 1:
        return chance.choice(NAMES)
    if chance.random() < 0.45:
        return ("lam", chance.choice(NAMES), random_term(chance, size - 1))
    left = chance.randrange(1, size)
    return ("app", random_term(chance, left), random_term(chance, size - left))


def text_of(term):
    if isinstance(term, str):
        return term
    return f"(\\{term[1]}. {text_of(term[2])})" if term[0] == "lam" else f"({text_of(term[1])} {text_of(term[2])})"


def parse(text):
    """The term, and by position where each subterm is. The lambdas of `\\x y. b` share one range."""
    tokens = [(found[0], *found.span()) for found in re.finditer(r"λ|[\w']+|\S", text)] + [(")", 0, 0)]
    at = 0

    def take():
        nonlocal at
        at += 1
        return tokens[at - 1][0]

    # Each gives a tree of [term, start, end, children, whether it shares its parent's range].
    def atom():
        start = tokens[at][1]
        word = take()
        if word == "(":
            inner = spine()
            take()
            return [inner[0], start, tokens[at - 1][2], inner[3], False]
        if word not in "\\λ":
            return [word, start, tokens[at - 1][2], [], False]
        names = list(iter(take, "."))
        tree = spine()
        for place in reversed(range(len(names))):
            tree = [("lam", names[place], tree[0]), start, tree[2], [tree], place > 0]
        return tree

    def spine():
        tree = atom()
        while tokens[at][0] != ")":
            argument = atom()
            tree = [("app", tree[0], argument[0]), tree[1], argument[2], [tree, argument], False]
        return tree

    ranges = {}

    def note(tree, position):
        ranges[position] = ranges[position[:-1]] if tree[4] else (tree[1], tree[2])
        for place, child in enumerate(tree[3]):
            note(child, (*position, place))

    whole = spine()
    note(whole, ())
    return whole[0], ranges


def nameless(term, bound=()):
    if isinstance(term, str):
        return bound.index(term) if term in bound else term
    if term[0] == "lam":
        return ("lam", nameless(term[2], (term[1], *bound)))
    return ("app", nameless(term[1], bound), nameless(term[2], bound))


def substituted(term, name, value, fresh):
    if isinstance(term, str):
        return value if term == name else term
    if term[0] == "app":
        return ("app", substituted(term[1], name, value, fresh), substituted(term[2], name, value, fresh))
    new = f"v{next(fresh)}"
    return ("lam", new, substituted(substituted(term[2], term[1], new, fresh), name, value, fresh))


def is_free(name, term):
    if isinstance(term, str):
        return term == name
    return is_free(name, term[2]) and term[1] != name if term[0] == "lam" else is_free(name, term[1]) or is_free(name, term[2])


def steps(term):
    """Each as (rule, position, result), outermost and leftmost first."""
    match term:
        case ("app", ("lam", name, body), argument):
            yield "beta", (), substituted(body, name, argument, itertools.count())
        case ("lam", name, ("app", function, argument)) if argument == name and not is_free(name, function):
            yield "eta", (), function
    match term:
        case ("app", function, argument):
            yield from ((rule, (0, *at), ("app", after, argument)) for rule, at, after in steps(function))
            yield from ((rule, (1, *at), ("app", function, after)) for rule, at, after in steps(argument))
        case ("lam", name, body):
            yield from ((rule, (0, *at), ("lam", name, after)) for rule, at, after in steps(body))


def random_terms(count):
    chance = random.Random(1)
    return [random_term(chance, chance.randrange(1, 25)) for _ in range(count)]


def lines(texts):
    return "".join(f"{text}\n" for text in texts)


class NextSteps(Case):
    def next_steps(self, texts, *options):
        records = self.records("trace", "--next", *options, stdin=lines(texts))
        self.assertEqual(len(records), len(texts))
        return records

    def test_rules_ranges_and_results(self):
        terms = random_terms(400)
        for options in ([], ["--eta", "--unicode"], ["--eta", "--no-keep-names"]):
            count = 0
            for term, record in zip(terms, self.next_steps([text_of(term) for term in terms], *options), strict=True):
                shown, ranges = parse(record["text"])
                self.assertEqual(nameless(shown), nameless(term))
                expected = [(rule, ranges[at], nameless(after)) for rule, at, after in steps(term) if rule == "beta" or options]
                listed = [(step["rule"], (step["start"], step["end"]), nameless(parse(step["text"])[0])) for step in record["steps"]]
                self.assertEqual(listed, expected, record["text"])
                count += len(listed)
            self.assertGreater(count, 500)

    def test_every_form_has_the_range_that_it_marks(self):
        def bare(text):
            return re.sub(r"[()\s]", "", text)

        texts = [f"\\x y é. {text_of(term)}" for term in random_terms(60)]
        for form in ("named", "index", "level", "codb", "blc", "paper", "maps", "ordered", "adbmal", "shifts"):
            marked = [line.split("  -- ")[0] for line in self.out("trace", "--next", "--to", form, stdin=lines(texts)).split("\n") if "{" in line]
            placed = []
            for record in self.next_steps(texts, "--to", form):
                text = record["text"]
                placed += [f"{text[:step['start']]}{{{text[step['start']:step['end']]}}}{text[step['end']:]}" for step in record["steps"]]
            self.assertGreater(len(placed), 50)
            self.assertEqual([bare(text) for text in placed], [bare(text) for text in marked], form)

    def test_folded_texts_read_back_as_the_same_terms(self):
        definitions = ("--prelude", "--load", self.write("own.lam", "six = mul 2 3; skk = S K K"))
        texts = ["add 2 3", "K six 6", "skk I (pred 1)", "Y (K I)"]
        for _ in range(4):
            folded, plain = ([step["text"] for record in self.next_steps(texts, *definitions, *options) for step in record["steps"]]
                             for options in (["--fold"], []))
            self.assertEqual(self.out("convert", *definitions, stdin=lines(folded)), self.out("convert", stdin=lines(plain)))
            self.assertLess(len(lines(folded)), len(lines(plain)))
            texts = folded[:30]

    def test_described_rules_give_the_steps_of_the_built_in_ones(self):
        description = self.write("a.syn", (SAMPLES / "lambda.syn").read_text()
                                 + 'notation lam(x. b) = "λ$x.... $b" right 1\nnotation app(f, a) = "$f $a" left 9\n')
        own = self.next_steps([text_of(term).replace("é", "z") for term in random_terms(150)], "--eta", "--unicode", "--no-keep-names")
        described = self.next_steps([record["text"] for record in own], "--syntax", description, "--no-keep-names")
        self.assertEqual([record["steps"] for record in described], [record["steps"] for record in own])

    def test_depth_is_not_limited(self):
        depth = 50_000
        [record] = self.next_steps(["f (" * depth + r"(\x. x) y" + ")" * depth])
        self.assertEqual([(step["start"], step["end"]) for step in record["steps"]], [(3 * depth - 1, 3 * depth + 10)])
        [record] = self.next_steps(["\\" + "x " * depth + "y. f y"], "--eta")
        self.assertEqual([(step["start"], step["end"]) for step in record["steps"]], [(0, len(record["text"]))])

    def test_limits_end_a_long_list(self):
        many = r"(\x. x) (" * 5000 + "y" + ")" * 5000
        for limit, message in ((("--max-output", "200K"), "output limit"), (("--timeout", 0.05), "time limit"), (("--max-memory", "4M"), "memory limit")):
            record = json.loads(self.out("trace", "--next", "--json", *limit, stdin=many, status=3))
            self.assertEqual(record["status"], "limit")
            self.assertIn(message, record["message"])


main()
