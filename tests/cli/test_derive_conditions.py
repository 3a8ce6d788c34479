"""`derive` on seeded random conditions over rewrite rules, in every order, against a naive normaliser.

Terms are those of judgements.py, in which `p` adds and `s` and `z` make numbers.
"""

import collections
import itertools
import os
import random

import judgements as model
from harness import Case, main

SEEDS = range(int(os.environ.get("CODB_SEEDS", "2")))
ZERO = ("z",)
ADDITION = "rule zero: p(z, y) ~> y\nrule more: p(s(x), y) ~> s(p(x, y))\n"
# The same normal forms. But with a condition in a rule, no call with an unknown is rewritten.
GUARDED = "rule zero: p(z, y) ~> y if z == z\nrule more: p(s(x), y) ~> s(p(x, y))\n"
NUMBERS = [ZERO, ("s", ZERO), ("s", ("s", ZERO))]
BODIES = ["x", ZERO, ("s", "x"), ("p", "x", ZERO), ("p", "x", "x")]


def normal(term):
    if not isinstance(term, tuple):
        return term
    head, *parts = term[0], *map(normal, term[1:])
    if head == "p" and parts[0] == ZERO:
        return parts[1]
    if head == "p" and isinstance(parts[0], tuple) and parts[0][0] == "s":
        return "s", normal(("p", parts[0][1], parts[1]))
    return (head, *parts)


def instance(term, images):
    """An image is its parameters and a body, with no binder in it."""
    if not isinstance(term, tuple):
        return term
    parts = [instance(part, images) for part in term[1:]]
    if term[0] not in images:
        return (term[0], *parts)
    parameters, body = images[term[0]]
    return model.renamed(body, dict(zip(parameters, parts, strict=True)))


def all_hold(conditions, images):
    return all((normal(instance(left, images)) == normal(instance(right, images))) == (relation == "==")
               for relation, left, right in conditions)


def random_term(chance, size):
    if size == 0 or chance.random() < 0.25:
        return chance.choice([ZERO, ZERO, ("?a",), ("?c",)])
    head = chance.choice(["s", "p", "p", "?b"])
    return (head, *(random_term(chance, size - 1) for _ in range(1 + (head == "p"))))


def random_condition(chance):
    shape = chance.random()
    if shape < 0.25:
        return "==", ("l", ("?b", 0)), ("l", model.closed(chance.choice(BODIES), "x"))
    if shape < 0.5:
        return "==", (chance.choice(["?a", "?c"]),), random_term(chance, 1)
    return chance.choice(["==", "==", "!="]), random_term(chance, 2), random_term(chance, chance.randrange(3))


def text(conditions):
    return " and ".join(f"{model.text(left)} {relation} {model.text(right)}" for relation, left, right in conditions)


class Conditions(Case):
    def check(self, conditions, records):
        """Gives the verdict, which is the same in every order."""
        self.assertEqual(len({record["answer"] for record in records}), 1, (text(conditions), records))
        for record in (record for record in records if record["holds"]):
            images = {name: model.parsed(image) for name, image in record["images"].items()}
            self.assertTrue(all_hold(conditions, images), (text(conditions), record))
        if records[0]["answer"] == "no":
            for a, body, c in itertools.product(NUMBERS, BODIES, NUMBERS):
                images = {"?a": ([], a), "?b": (["x"], body), "?c": ([], c)}
                self.assertFalse(all_hold(conditions, images), (text(conditions), images))
        return records[0]["answer"]

    def test_the_verdict_is_right_in_every_order(self):
        verdicts = collections.Counter()
        for seed, rules in itertools.product(SEEDS, (ADDITION, GUARDED)):
            chance = random.Random(seed)
            goals = [[random_condition(chance) for _ in range(3)] for _ in range(150)]
            lines = [text(order) for goal in goals for order in itertools.permutations(goal)]
            syntax = self.write("rules.syn", model.SIGNATURE + rules)
            records = list(self.records("derive", "--syntax", syntax, stdin="\n".join(lines), status=None))
            self.assertEqual(len(records), len(lines))
            verdicts.update(self.check(goal, records[6 * at:6 * at + 6]) for at, goal in enumerate(goals))
        self.assertGreater(min(verdicts["yes"], verdicts["no"]), 50)


main()
