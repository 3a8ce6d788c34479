"""Seeded random problems for `unify`. Their solutions are made here, on plain named trees."""

import itertools
import random
import re

from harness import Case, main

# A kind is the tuple of its parameters' kinds. A term is (head, arguments), and an argument is (binders, term).
TM = ()
CONSTRUCTORS = {"app": (TM, TM), "lam": ((TM,),), "esc": (((TM,),),), "ctl": ((((TM,),), TM), TM)}
DESCRIPTION = "sort tm = app(tm, tm) | lam([tm]tm) | esc([[tm]tm]tm) | ctl([[[tm]tm]tm, tm]tm, tm)\n"
CONSTANTS = {"c": TM, "d": TM, "h": (TM, (TM,))}
PROBLEMS = 400


def variables_in(term):
    head, arguments = term
    return {head}.union(*(variables_in(body) - set(binders) for binders, body in arguments))


def mentions(problem):
    """Trivial equations, in which the unknowns appear in the same order."""
    return " and ".join(f"{side} == {side}" for side in re.split(" and | == ", problem))


class Maker:
    """Makes the terms of one problem. Every binder has a name of its own, so none captures."""

    def __init__(self, seed, is_lambda):
        self.random = random.Random(seed)
        self.seed = seed
        self.is_lambda = is_lambda
        self.numbers = itertools.count()
        self.kinds = {**CONSTRUCTORS, **CONSTANTS}
        self.solutions = {}

    def bind(self, kinds):
        names = [f"v{next(self.numbers)}" for _ in kinds]
        self.kinds.update(zip(names, kinds))
        return names

    def eta_long(self, name):
        binders = self.bind(self.kinds[name])
        return binders, (name, [self.eta_long(binder) for binder in binders])

    def renamed(self, term, names):
        head, arguments = term
        copies = []
        for binders, body in arguments:
            fresh = self.bind([self.kinds[binder] for binder in binders])
            copies.append((fresh, self.renamed(body, {**names, **dict(zip(binders, fresh))})))
        return names.get(head, head), copies

    def spine_for(self, unknown, scope):
        """Distinct variables of the right kinds, or None."""
        left, spine = self.random.sample(scope, len(scope)), []
        for kind in self.kinds[unknown]:
            fitting = [name for name in left if self.kinds[name] == kind]
            if not fitting:
                return None
            left.remove(fitting[0])
            spine.append(self.eta_long(fitting[0]))
        return spine

    def add_unknown(self, parameters, body):
        name = f"?m{self.seed}_{len(self.solutions)}"
        self.kinds[name] = tuple(self.kinds[parameter] for parameter in parameters)
        self.solutions[name] = parameters, body
        return name

    def term(self, scope, depth):
        """It may use the unknowns so far, as patterns."""
        if self.solutions and self.random.random() < 0.35:
            unknown = self.random.choice(list(self.solutions))
            if (spine := self.spine_for(unknown, scope)) is not None:
                return unknown, spine
        heads = [*scope, *scope, *CONSTANTS]
        if depth <= 0:
            return self.random.choice([head for head in heads if self.kinds[head] == TM]), []
        head = self.random.choice(heads if self.random.random() < 0.3 else ["app", "lam"] if self.is_lambda else list(CONSTRUCTORS))
        arguments = []
        for kind in self.kinds[head]:
            binders = self.bind(kind)
            arguments.append((binders, self.term(scope + binders, depth - 1)))
        return head, arguments

    def add_unknowns(self):
        for _ in range(3):
            parameters = self.bind(self.random.choices([TM] if self.is_lambda else [TM, TM, TM, (TM,)], k=self.random.randrange(3)))
            self.add_unknown(parameters, self.solved(self.term(parameters, self.random.randrange(3))))

    def solved(self, term):
        head, arguments = term
        if head not in self.solutions:
            return head, [(binders, self.solved(body)) for binders, body in arguments]
        parameters, body = self.solutions[head]
        return self.renamed(body, dict(zip(parameters, (given for _, (given, _) in arguments))))

    def with_holes(self, term, scope):
        """A term of which `solved` makes the same."""
        if self.random.random() < 0.2:
            body = self.solved(term)
            needed = variables_in(body)
            parameters = [name for name in scope if name in needed or self.random.random() < 0.6]
            self.random.shuffle(parameters)
            return self.add_unknown(parameters, body), [self.eta_long(name) for name in parameters]
        head, arguments = term
        if head in self.solutions:
            return term if self.random.random() < 0.7 else self.with_holes(self.solved(term), scope)
        return head, [(binders, self.with_holes(body, scope + binders)) for binders, body in arguments]

    def spoilt(self, term, scope):
        """With a few parts replaced, even in the spines of unknowns."""
        if self.random.random() < 0.08:
            return self.term(scope, 1)
        head, arguments = term
        return head, [(binders, self.spoilt(body, scope + binders)) for binders, body in arguments]

    def equation(self):
        x, y = self.bind([TM, TM])
        term = self.term([x, y], 4)
        return [("lam", [([x], ("lam", [([y], self.with_holes(term, [x, y]))]))]) for _ in "lr"]

    def argument_text(self, binders, body):
        return (" ".join(binders) + ". " if binders else "") + self.text(body)

    def text(self, term):
        head, arguments = term
        parts = [self.argument_text(*argument) for argument in arguments]
        if self.is_lambda and head in CONSTRUCTORS:
            return f"(\\{parts[0]})" if head == "lam" else f"({parts[0]} {parts[1]})"
        opening, closing = "()" if head in CONSTRUCTORS else "[]"
        return head + opening + ", ".join(parts) + closing if parts else head

    def problem_text(self, equations):
        return " and ".join(f"{self.text(left)} == {self.text(right)}" for left, right in equations)


class ApplyingMaker(Maker):
    """Writes some of each unknown's arguments as applications, and some terms as redexes."""

    def __init__(self, seed, has_eta):
        super().__init__(seed, True)
        self.has_eta = has_eta
        self.bracketed = {}

    def text(self, term):
        head, arguments = term
        if head in self.solutions:
            count = self.bracketed.setdefault(head, self.random.choice([0, self.random.randint(0, len(arguments))]))
            text = "(" + " ".join([super().text((head, arguments[:count])), *(self.text(body) for _, body in arguments[count:])]) + ")"
        else:
            text = super().text(term)
        chance = self.random.random()
        if chance < 0.03:
            return f"((\\w. w) {text})"
        return f"(\\w. {text} w)" if self.has_eta and chance < 0.08 else text


class Properties(Case):
    def each_syntax(self):
        """Yields the options, and a maker and its equations for each problem."""
        for options in ([], ["--syntax", self.write("kinds.syn", DESCRIPTION)]):
            makers = [Maker(seed, not options) for seed in range(PROBLEMS)]
            for maker in makers:
                maker.add_unknowns()
            yield options, [(maker, [maker.equation() for _ in range(1 + maker.seed % 3)]) for maker in makers]

    def unify(self, options, problems, status=0):
        return self.records("unify", *options, stdin="\n".join(maker.problem_text(equations) for maker, equations in problems), status=status)

    def substituted(self, options, images, terms):
        """Each problem has names of its own, so one run serves them all."""
        images = [word for image in images if image not in ("", "yes") for word in ("-s", image)]
        return self.out("subst", *options, *images, stdin="\n".join(terms)).splitlines()

    def test_a_unifier_makes_the_sides_equal(self):
        for options, problems in self.each_syntax():
            problems = [(maker, [[maker.spoilt(side, []) for side in sides] for sides in equations]) for maker, equations in problems]
            records = self.unify(options, problems, status=1)
            answers = [record["answer"] for record in records]
            self.assertGreater(min(answers.count(answer) for answer in ("yes", "no", "undecided")), PROBLEMS / 50)
            solved = [(problem, record["text"]) for problem, record in zip(problems, records) if record["holds"]]
            sides = self.substituted(options, [text for _, text in solved],
                                     [maker.text(side) for (maker, equations), _ in solved for sides in equations for side in sides])
            self.assertEqual(sides[::2], sides[1::2])

    def test_a_known_solution_is_an_instance_of_the_answer(self):
        for options, problems in self.each_syntax():
            answers, choices, asked, known = [], [], [], []
            for (maker, _), record in zip(problems, self.unify(options, problems)):
                def own(text, seed=maker.seed):
                    return re.sub(r"\?(\d+)", rf"?open{seed}_\1", text)
                answers.append(own(record["text"]))
                choices.append(own(self.choice_for(maker, record["images"])))
                for unknown in record["images"]:
                    parameters = maker.solutions[unknown][0]
                    term = unknown, [maker.eta_long(name) for name in parameters]
                    asked.append(maker.text(term))
                    known.append(maker.text(maker.solved(term)))
            self.assertGreater(sum(map(bool, choices)), PROBLEMS / 4)
            instances = self.substituted(options, choices, self.substituted(options, answers, asked))
            self.assertEqual(instances, self.out("convert", *options, stdin="\n".join(known)).splitlines())

    @staticmethod
    def choice_for(maker, images):
        """What the open unknowns must be. Each is the whole of some image, whose known solution therefore tells."""
        chosen = {}
        for unknown, image in images.items():
            spine = r"\[[\w, ]*\]|" if maker.is_lambda else ".*"
            if match := re.fullmatch(rf"(?:([\w ]+)\. )?(\?\d+)({spine})", image):
                parameters, body = maker.solutions[unknown]
                names = dict(zip((match[1] or "").split(), parameters))
                chosen.setdefault(match[2], maker.argument_text([names[word] for word in re.findall(r"\w+", match[3]) if word in names], body))
        return "; ".join(f"{name} := {image}" for name, image in chosen.items())

    def test_the_answer_does_not_depend_on_the_order_of_solving(self):
        for options, problems in self.each_syntax():
            def answers(arrange):
                # The trivial equations fix the order of first appearance.
                arranged = [(maker, [(side, side) for sides in equations for side in sides] + arrange(equations)) for maker, equations in problems]
                return [record["text"] for record in self.unify(options, arranged)]
            self.assertEqual(answers(list), answers(lambda equations: [sides[::-1] for sides in equations[::-1]]))

    def test_the_answer_is_the_same_late_in_a_large_problem(self):
        """There, solutions are not put into a term to solve an unknown by it."""
        padding = " and ".join(f"?pad{at + 1} == ?pad{at}" if at % 2 else f"?pad{at + 1} == h[?pad{at}, v. v]" for at in range(60))
        for options, problems in self.each_syntax():
            texts = [maker.problem_text([[maker.spoilt(side, []) for side in sides] for sides in equations]) for maker, equations in problems[:200]]
            start = padding if not options else "?pad0 == app(c, c) and " + padding
            early, late = (self.records("unify", *options, stdin="\n".join(lines), status=1) for lines in
                           ([f"{text} and {start}" for text in texts], [f"{mentions(text)} and {start} and {text}" for text in texts]))
            self.assertEqual([(record["answer"], record.get("images")) for record in early], [(record["answer"], record.get("images")) for record in late])

    def check_unifiers(self, relation, problems, records, options=()):
        """`check` confirms them, by engines that know nothing of unknowns."""
        solved = [(sides, record["text"]) for sides, record in zip(problems, records) if record["holds"]]
        sides = self.substituted(options, [text for _, text in solved], [side for sides, _ in solved for side in sides])
        self.codb("check", *options, "--up-to", relation, stdin="\n".join(f"{left} == {right}" for left, right in zip(sides[::2], sides[1::2])).replace("?", "open"))

    def unify_up_to(self, relation, problems, options=()):
        lines = (" and ".join(f"{left} == {right}" for left, right in zip(sides[::2], sides[1::2])) for sides in problems)
        return self.records("unify", *options, "--up-to", relation, "--max-steps", 100_000, stdin="\n".join(lines), status=None)

    def test_a_unifier_up_to_conversion_makes_the_sides_convertible(self):
        for relation in ("beta", "eta"):
            solvable, spoilt = [], []
            for seed in range(PROBLEMS):
                maker = ApplyingMaker(seed, relation == "eta")
                maker.add_unknowns()
                sides = [side for _ in range(1 + seed % 2) for side in maker.equation()]
                solvable.append([maker.text(side) for side in sides])
                spoilt.append([maker.text(maker.spoilt(side, [])) for side in sides])
            for problems, common in ((solvable, ["yes"]), (spoilt, ["yes", "no", "undecided"])):
                records = self.unify_up_to(relation, problems)
                answers = [record.get("answer") for record in records]
                self.assertGreater(min(map(answers.count, common)), PROBLEMS / (2 if problems is solvable else 50))
                self.assertEqual("no" in answers, problems is spoilt)
                self.check_unifiers(relation, problems, records)

    def test_a_problem_with_a_unifier_up_to_conversion_gets_no_no(self):
        """Each term is paired with itself, with images in place of some occurrences of its unknowns."""
        chance = random.Random(1)

        def term(names, depth):
            kind = chance.randrange(5) if depth else 0
            if kind == 0:
                return chance.choice(names)
            if kind == 1:
                return f"(\\v{depth}. {term([*names, f'v{depth}', f'v{depth}'], depth - 1)})"
            return f"({term(names, depth - 1)} {term(names, chance.randrange(depth))})"

        images = ["c", "c d", r"\a. a", r"\a. c", r"\a. c a", r"\a b. a", r"\a b. b a", r"\a b. a b", r"\a. c a a"]
        problems = []
        for seed in range(PROBLEMS * 2):
            unknowns = [f"?f{seed}", f"?g{seed}"]
            chosen = {unknown: f"({chance.choice(images)})" for unknown in unknowns}
            sides = []
            for _ in range(1 + seed % 3):
                side = r"\x y. " + term([*unknowns, *unknowns, "x", "y", "x", "c"], chance.randint(1, 3))
                sides += [side, re.sub(r"\?\w+", lambda name, chosen=chosen: chosen[name[0]] if chance.random() < 0.7 else name[0], side)]
            problems.append(sides)
        for relation in ("beta", "eta"):
            records = self.unify_up_to(relation, problems)
            self.assertEqual([sides for sides, record in zip(problems, records) if record["answer"] == "no"], [])
            self.assertGreater(sum(record["holds"] for record in records), PROBLEMS / 2)
            self.check_unifiers(relation, problems, records)

    def test_verdicts_up_to_rules(self):
        """The third description has a rule that applies only where another does not."""
        chance = random.Random(2)
        signature = "sort n = z | s(n) | p(n, n) | f(n, n)\n"
        adding = "rule a: f(z, y) ~> y\nrule b: f(s(x), y) ~> s(f(x, y))\n"
        projecting = "rule a: f(p(x, _), y) ~> x if y == z\nrule b: f(s(x), _) ~> x\n"
        comparing = "rule a: f(x, x) ~> s(z)\nrule b: f(x, y) ~> z\n"

        def term(leaves, depth):
            head = chance.choice("spff.") if depth else "."
            return chance.choice(leaves) if head == "." else f"{head}({', '.join(term(leaves, depth - 1) for _ in range(1 if head == 's' else 2))})"

        for rules in (adding, projecting, comparing):
            options = ["--syntax", self.write("rules.syn", signature + rules)]
            lefts = [[term([f"?x{seed}", f"?y{seed}", "z"], chance.randint(0, 3)) for _ in range(3)] for seed in range(PROBLEMS)]
            images = [f"?{name}{seed} := {image}" for seed in range(PROBLEMS) for name in "xy" for image in [chance.choice(["z", "s(z)", "p(z, z)", "c"])]]
            instances = self.substituted(options, ["; ".join(images)], [side for sides in lefts for side in sides])
            rights = iter(self.out(*options, stdin="\n".join(instances)).splitlines())
            problems = [[side for left in sides for side in (left, next(rights))] for sides in lefts]
            records = self.unify_up_to("beta", problems, options)
            self.assertEqual([sides for sides, record in zip(problems, records) if record["answer"] == "no"], [])
            self.assertGreater(sum(record["holds"] for record in records), PROBLEMS / 10)
            self.check_unifiers("beta", problems, records, options)


main()
