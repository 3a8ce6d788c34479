"""Chains and Elsa's operators, against a naive model with named variables."""

import itertools
import json
import random

from harness import Case, main

# A term is a name, ("lam", name, body) or ("app", function, argument).
NAMES = "xyz"
DEFINITIONS = {"i": ("lam", "x", "x"), "k": ("lam", "x", ("lam", "y", "x"))}
FRESH = (f"v{number}" for number in itertools.count())


def random_term(rng, size, leaves):
    if size <= 1:
        return rng.choice(leaves)
    kind = rng.random()
    if kind < 0.25:
        return ("lam", rng.choice(NAMES), random_term(rng, size - 1, leaves))
    left = rng.randint(1, size - 1)
    function = random_term(rng, left, leaves)
    return ("app", ("lam", rng.choice(NAMES), function) if kind < 0.65 else function, random_term(rng, size - left, leaves))


def text(term):
    if isinstance(term, str):
        return term
    return f"(\\{term[1]} -> {text(term[2])})" if term[0] == "lam" else f"({text(term[1])} {text(term[2])})"


def free(term):
    if isinstance(term, str):
        return {term}
    return free(term[2]) - {term[1]} if term[0] == "lam" else free(term[1]) | free(term[2])


class Capture(Exception):
    pass


def put(term, name, value, renames):
    if name not in free(term):
        return term
    if isinstance(term, str):
        return value
    if term[0] == "app":
        return ("app", put(term[1], name, value, renames), put(term[2], name, value, renames))
    _, binder, body = term
    if binder in free(value):
        if not renames:
            raise Capture
        binder = next(FRESH)
        body = put(body, term[1], binder, True)
    return ("lam", binder, put(body, name, value, renames))


def nameless(term, bound=()):
    if isinstance(term, str):
        return bound.index(term) if term in bound else term
    return (nameless(term[2], (term[1], *bound)),) if term[0] == "lam" else (nameless(term[1], bound), nameless(term[2], bound))


def steps(term, renames=True, innermost=False, weak=False):
    """From the left."""
    if isinstance(term, str):
        return []
    if term[0] == "lam":
        return [] if weak else [("lam", term[1], body) for body in steps(term[2], renames, innermost)]
    _, function, argument = term
    inner = [("app", each, argument) for each in steps(function, renames, innermost, weak)]
    inner += [("app", function, each) for each in steps(argument, renames, innermost, weak)]
    try:
        own = [put(function[2], function[1], argument, renames)] if function[0] == "lam" else []
    except Capture:
        own = []
    return inner + own if innermost else own + inner


def eta_steps(term):
    if isinstance(term, str):
        return []
    if term[0] == "app":
        return [("app", each, term[2]) for each in eta_steps(term[1])] + [("app", term[1], each) for each in eta_steps(term[2])]
    _, name, body = term
    own = [body[1]] if body[0] == "app" and body[2] == name and name not in free(body[1]) else []
    return own + [("lam", name, each) for each in eta_steps(body)]


def nested(head, depth, core):
    return f"{head}(" * depth + core + ")" * depth


def reducts(term, successors):
    """Some of them by their nameless forms, and whether that is all."""
    seen, waiting = {nameless(term): term}, [term]
    while waiting and len(seen) < 40 and len(text(waiting[0])) < 400:
        for each in successors(waiting.pop(0)):
            if seen.setdefault(nameless(each), each) is each and each not in waiting:
                waiting.append(each)
    return seen, not waiting


def unfolded(term):
    for name, value in DEFINITIONS.items():
        term = put(term, name, value, False)
    return term


def pairs(seed, count, leaves):
    """Terms that are related in some way, and so may be in the way that is claimed."""
    rng = random.Random(seed)
    for _ in range(count):
        term = random_term(rng, rng.randint(3, 9), leaves)
        near = list(reducts(rng.choice([term, unfolded(term)]), steps)[0].values())
        yield rng.choice([term, term, rng.choice(near)]), rng.choice(near[:4] + [rng.choice(near)])


class Chains(Case):
    def compare(self, records, claims):
        """A claim is its text and its truth, which is None if the model does not know."""
        self.assertEqual(len(records), len(claims))
        for record, (claim, truth) in zip(records, claims):
            if truth is not None:
                self.assertEqual(record.get("holds"), truth, f"{claim}: {record}")
        for verdict in (True, False):
            self.assertGreater([truth for _, truth in claims].count(verdict), len(claims) / 10)

    def test_steps_and_reductions(self):
        strategies = {"auto": steps, "normal": lambda term: steps(term)[:1],
                      "applicative": lambda term: steps(term, innermost=True)[:1],
                      "value": lambda term: steps(term, innermost=True, weak=True)[:1]}
        for seed, (strategy, successors) in enumerate(strategies.items()):
            claims = []
            for start, end in pairs(seed, 400, NAMES):
                claims.append((f"{text(start)} -> {text(end)}", nameless(end) in map(nameless, successors(start))))
                seen, is_all = reducts(start, successors)
                claims.append((f"{text(start)} ->> {text(end)}", nameless(end) in seen or (False if is_all else None)))
            with self.subTest(strategy):
                self.compare(self.records("check", "--strategy", strategy, "--max-steps", 20000, status=1,
                                          stdin="\n".join(claim for claim, _ in claims)), claims)

    def test_reductions_with_eta(self):
        def successors(term):
            return steps(term) + eta_steps(term)

        def expanded(term):
            if not isinstance(term, str):
                term = (term[0], term[1] if term[0] == "lam" else expanded(term[1]), expanded(term[2]))
            name = next(FRESH)
            return ("lam", name, ("app", term, name)) if rng.random() < 0.15 else term

        # Beside a term with endless reducts, a claim cannot be settled by listing them all.
        endless = r"((\x. f (x x)) (\x. f (x x)))"
        rng, claims = random.Random(5), []
        for _ in range(150):
            term = expanded(random_term(rng, rng.randint(2, 6), NAMES))
            near = list(reducts(term, successors)[0].values())
            start, end = rng.choice([term, rng.choice(near)]), rng.choice(near)
            seen, is_all = reducts(start, successors)
            claims.append((f"g {endless} {text(start)} ->> g (f {endless}) {text(end)}",
                           nameless(end) in seen or (False if is_all else None)))
        self.compare(self.records("check", "--eta", "--max-steps", 5000, status=1,
                                  stdin="\n".join(claim for claim, _ in claims)), claims)

    def test_a_step_deep_in_a_growing_term_counts_as_one(self):
        depth = 4000
        limit = ("--max-steps", 5 * depth)
        grow = r"w = \w x. f (w w (g x));"
        end = nested("f ", depth, f"w w ({nested('g ', depth, 'a')})")
        with self.subTest("eta"):
            self.codb("check", "--eta", *limit, stdin=f"{grow} w w a ->> {end}; \\y. w w a y ->> {end}")
        with self.subTest("a strategy"):
            self.codb("check", "--strategy", "normal", *limit, stdin=f"{grow} w w a ->> {end}")
        with self.subTest("rules"):
            self.write("grow.syn", "sort t = a | f(t) | g(t) | grow(t)\nrule grow: grow(x) ~> f(grow(g(x)))")
            self.codb("check", "--syntax", "grow.syn", *limit,
                      stdin="grow(a) ->> " + nested("f", depth, f"grow({nested('g', depth, 'a')})"))
        with self.subTest("a long spine"):
            self.codb("check", *limit, stdin=r"i = \x. x; " + "i " * depth + "a ->> i a")
        with self.subTest("Elsa"):
            written_out = f"w w a =n*> {end}".replace("w", r"(\w x -> f (w w (g x)))")
            self.write("grow.lc", f"conf c : {written_out}")
            self.codb("check", *limit, "grow.lc")

    def test_a_strategy_sees_which_variable_stands_where(self):
        swap = r"w = \w x y. w w y x;"
        for end, holds in (("f a (f b (w w b a))", True), ("f b (f a (w w b a))", False), ("f a (f b (w w b b))", False)):
            [record] = self.records("check", "--strategy", "normal", status=None, stdin=f"{swap} f a (f b (w w a b)) ->> {end}")
            self.assertEqual(record["holds"], holds, end)

    def test_an_endless_strategy_is_refuted_by_a_lost_variable(self):
        start = nested("f ", 500, r"(\x. w w) b")
        self.codb("check", "--strategy", "normal", "--max-steps", 100, status=1, stdin=rf"w = \x. x x x; {start} ->> w w b")

    def test_conditions_that_nest_for_ever_meet_the_limit(self):
        self.write("nest.syn", "sort t = z | s(t) | c(t)\nrule nest: c(x) ~> z if c(s(x)) == z")
        for options in ([], ["--strategy", "normal"]):
            records = self.records("check", "--syntax", "nest.syn", "--max-steps", 3000, *options, status=3,
                                   stdin="c(z) -> z; c(z) ->> z")
            self.assertEqual(["limit" in json.dumps(record) and "memory" not in json.dumps(record) for record in records], [True] * 2)

    def test_rules_take_the_same_steps_as_beta(self):
        def described(term):
            if isinstance(term, str):
                return term
            return f"lam({term[1]}. {described(term[2])})" if term[0] == "lam" else f"app({described(term[1])}, {described(term[2])})"

        self.write("beta.syn", "sort tm = app(tm, tm) | lam([tm]tm)\nrule beta: app(lam(x. t[x]), s) ~> t[s]")
        claims = []
        for start, end in pairs(7, 300, NAMES):
            claims.append((f"{described(start)} -> {described(end)}", nameless(end) in map(nameless, steps(start))))
            seen, is_all = reducts(start, steps)
            claims.append((f"{described(start)} ->> {described(end)}", nameless(end) in seen or (False if is_all else None)))
        self.compare(self.records("check", "--syntax", "beta.syn", "--max-steps", 20000, status=1,
                                  stdin="\n".join(claim for claim, _ in claims)), claims)

    def test_elsas_operators(self):
        def is_weak_result(start, end):
            results = [nameless(unfolded(each)) for each in steps(start, renames=False)]
            return nameless(unfolded(end)) in results and not steps(unfolded(end), weak=True)

        def reaches(start, end):
            seen, is_all = reducts(unfolded(start), steps)
            return nameless(unfolded(end)) in seen or (False if is_all else None)

        operators = {
            "=a>": lambda start, end: nameless(start) == nameless(end),
            "=d>": lambda start, end: unfolded(start) == unfolded(end),
            "=b>": lambda start, end: end in steps(start, renames=False),
            "<b=": lambda start, end: start in steps(end, renames=False),
            "=b:w>": is_weak_result,
            "=p>": lambda start, end: [unfolded(end)] == steps(unfolded(start), renames=False, innermost=True)[:1],
            "=*>": reaches,
        }
        claims = [(f"{text(start)} {sign} {text(end)}", holds(start, end))
                  for start, end in pairs(11, 300, NAMES + "ik") for sign, holds in operators.items()]
        lines = [f"conf c{number} : {claim}" for number, (claim, _) in enumerate(claims)]
        self.write("all.lc", "\n".join(lines + [f"let {name} = {text(value)}" for name, value in DEFINITIONS.items()]))
        self.compare(self.records("check", "all.lc", "--max-steps", 20000, status=1), claims)

    def test_depth_takes_no_stack(self):
        depth = 100_000
        start, end = ("f (" * depth + core + ")" * depth for core in (r"(\x -> x) ((\y -> y) a)", r"(\x -> x) a"))
        self.codb("check", stdin=f"{start} -> {end}\n{start} ->> {end}")
        self.write("deep.lc", f"conf one : {start} =b> {end} <p= {start} =*> {end}")
        self.codb("check", "deep.lc")

    def test_elsas_files_as_people_save_them(self):
        lines = [r"let i = \x -> x", "eval one : i a", "  =~> a -- done"]
        for contents in ("\ufeff" + "\r\n".join(lines), "\r".join(lines), " ".join(lines), "\n".join(lines).encode("utf-16")):
            self.write("saved.lc", contents)
            self.assertIn("ok (one)", self.out("check", "saved.lc"))


main()
