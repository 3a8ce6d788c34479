"""`or`, `not`, `some` and `->` on seeded random rules and goals, against the truth as judgements.py finds it."""

import collections
import itertools
import os
import random

import judgements as model
from harness import Case, main

SEEDS = range(int(os.environ.get("CODB_SEEDS", "12")))


class Connectives(Case):
    def cases(self):
        """Writes each description, and gives its goals, each with the set of its true answers."""
        for seed in SEEDS:
            chance, rewrites = random.Random(seed), seed % 2 == 1
            rules = model.random_rules_with_connectives(chance)
            self.write("rules.syn", model.description(rules) + model.DOMAIN_RULES + (model.REWRITE_RULES if rewrites else ""))
            goals = []
            for _ in range(40):
                goal = model.random_formula(chance, 4, [], ["?a", "?c"], chance.randrange(4))
                goal = model.within_domain(chance, "?a", model.within_domain(chance, "?c", goal))
                goals.append((goal, {pair for pair in itertools.product(model.DOMAIN, repeat=2)
                                     if model.holds(rules, model.renamed(goal, dict(zip(["?a", "?c"], pair, strict=True))), rewrites)}))
            yield seed, goals

    def answers(self, goals, *options, **settings):
        by_line = collections.defaultdict(list)
        stdin = "\n".join(model.text(goal) for goal, _ in goals)
        for record in self.records("derive", "--syntax", "rules.syn", *options, stdin=stdin, status=None, **settings):
            self.assertEqual(record["status"], "ok", record)
            by_line[record["line"]].append(record)
        return [by_line[line + 1] for line in range(len(goals))]

    def test_the_answers_are_the_true_ones(self):
        verdicts = collections.Counter()
        for seed, goals in self.cases():
            for options in ([], ["--fair"], ["--proof"]):
                for (goal, truth), records in zip(goals, self.answers(goals, "--solutions", 0, "--distinct", *options), strict=True):
                    found = [tuple(model.parsed(record["images"][name])[1] for name in ("?a", "?c")) for record in records if record["holds"]]
                    note = (seed, options, model.text(goal))
                    self.assertEqual(len(found), len(set(found)), note)
                    self.assertLessEqual(set(found), truth, note)
                    if records[-1]["answer"] != "undecided":
                        self.assertEqual(set(found), truth, note)
                    verdicts[records[-1]["answer"]] += 1
        self.assertGreater(min(verdicts["yes"], verdicts["no"]), 15 * len(SEEDS))
        self.assertLess(verdicts["undecided"], 3 * len(SEEDS))

    def test_collecting_garbage_changes_nothing(self):
        for seed, goals in self.cases():
            often = self.answers(goals, "--solutions", 3, env={**os.environ, "CODB_COLLECT": "often"})
            self.assertEqual(often, self.answers(goals, "--solutions", 3), seed)

    def test_a_partial_derivation_ends_at_one_premise_that_fails(self):
        seen = collections.Counter()
        for seed, goals in self.cases():
            for (goal, _), (plain,), (shown,) in zip(goals, self.answers(goals), self.answers(goals, "--proof"), strict=True):
                note = (seed, model.text(goal))
                self.assertEqual(plain["text"], shown["text"], note)
                rows = shown.get("proof", [])
                failed = [row for row in rows if row["by"] == "fails"]
                self.assertEqual(len(failed), plain["answer"] == "no", note)
                if failed:
                    # Only the derivation of what a `not` denies comes after it.
                    later = rows[failed[0]["id"] + 1:]
                    self.assertEqual(bool(later), failed[0]["text"].startswith("not "), note)
                    self.assertTrue(all(row["parent"] >= failed[0]["id"] for row in later), note)
                else:
                    self.assertNotIn("postponed", [row["by"] for row in rows], note)
                seen.update(row["by"] for row in rows)
        self.assertLessEqual({"rule", "condition", "negation", "step", "fails"}, set(seen))


main()
