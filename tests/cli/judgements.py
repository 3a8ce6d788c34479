"""A naive model of inference rules, which shares nothing with codb: random rules, a checker and a prover.

A term is a name, a de Bruijn index, or a tuple of a head and its arguments. The head `l` binds in its
argument, and one that starts with `m` or `?` is a metavariable or an unknown. A premise is a judgement,
`("all", name, premise)`, `("=>", judgement, premise)`, `("and", premise, premise)` or `("==", term, term)`.
"""

import itertools
import re

SIGNATURE = "sort t = z | s(t) | p(t, t) | l([t]t)\n" + "".join(f"judgement j{n}(t, t)\n" for n in range(4))
ARITIES = {"m0": 0, "m1": 0, "m2": 1, "m3": 1, "m4": 2, "?a": 0, "?b": 1}
FRESH = (f"#{n}" for n in itertools.count())


def is_meta(term):
    return isinstance(term, tuple) and term[0][0] in "m?"


def opened(body, value, depth=0):
    """`value` has no loose index."""
    if not isinstance(body, tuple):
        return value if body == depth else body
    return (body[0], *(opened(part, value, depth + (body[0] == "l")) for part in body[1:]))


def closed(body, name, depth=0):
    if not isinstance(body, tuple):
        return depth if body == name else body
    return (body[0], *(closed(part, name, depth + (body[0] == "l")) for part in body[1:]))


def names_in(term):
    return set().union(*map(names_in, term[1:])) if isinstance(term, tuple) else {term} if isinstance(term, str) else set()


def metas_in(term):
    return set().union({term[0]} if is_meta(term) else (), *map(metas_in, term[1:])) if isinstance(term, tuple) else set()


def renamed(term, names):
    return (term[0], *(renamed(part, names) for part in term[1:])) if isinstance(term, tuple) else names.get(term, term)


def instance(term, values):
    """A value is its parameters and a body."""
    if not isinstance(term, tuple):
        return term
    if term[0] == "l":
        name = next(FRESH)
        return "l", closed(instance(opened(term[1], name), values), name)
    parts = [instance(part, values) for part in term[1:]]
    if term[0] in values:
        parameters, body = values[term[0]]
        return renamed(body, dict(zip(parameters, parts)))
    return (term[0], *parts)


def text(term, depth=0):
    if not isinstance(term, tuple):
        return term if isinstance(term, str) else f"v{depth - 1 - term}"
    head, *parts = term
    if head == "l":
        return f"l(v{depth}. {text(parts[0], depth + 1)})"
    parts = [text(part, depth) for part in parts]
    shapes = {"all": "all {}. ({})", "=>": "{} => ({})", "and": "{} and {}", "==": "{} == {}"}
    shapes |= {"or": "({} or {})", "not": "not ({})", "some": "some {}. ({})", "!=": "{} != {}", "->": "{} -> {}"}
    if head in shapes:
        return shapes[head].format(*parts)
    return head + (("[{}]" if is_meta(term) else "({})").format(", ".join(parts)) if parts else "")


def parsed(written):
    """Gives the names that it starts by binding, and a term."""
    tokens = re.findall(r"[?\w']+|\S", written)[::-1]

    def argument():
        count = next((at for at, token in enumerate(reversed(tokens)) if token in ".,()[]"), 0)
        binders = [tokens.pop() for _ in range(count + 1)][:-1] if tokens[-1 - count] == "." else []
        head, parts = tokens.pop(), []
        if tokens and tokens[-1] in "([":
            while tokens.pop() not in ")]":
                inner, part = argument()
                parts.append(closed(part, inner[0]) if inner else part)
        return binders, (head, *parts) if parts or head == "z" or head[0] == "?" else head

    return argument()


def random_term(random, metas, names, size, any_spine=False):
    if size <= 0 or random.random() < 0.3:
        meta = random.choice([meta for meta in metas if ARITIES[meta] <= len(names) or any_spine] or [None])
        if meta and random.random() < 0.7:
            if any_spine and (ARITIES[meta] > len(names) or random.random() < 0.1):
                return (meta, *(random_term(random, metas[:2], names, 0) for _ in range(ARITIES[meta])))
            count = ARITIES[meta]
            return (meta, *(names[len(names) - count:] if random.random() < 0.7 else random.sample(names, count)))
        return random.choice([("z",), *names])
    head = random.choice("spll")
    if head == "l":
        name = next(FRESH)
        return "l", closed(random_term(random, metas, [*names, name], size - 1, any_spine), name)
    return (head, *(random_term(random, metas, names, size - 1, any_spine) for _ in range(1 + (head == "p"))))


def random_premise(random, level, metas, names, size):
    """Its judgements are below `level`, so every search ends."""
    def terms():
        return (random_term(random, metas, names, random.choice([0, 0, 1]), True) for _ in range(2))

    shape = random.choice(["all", "all", "=>", "and", "==", "j"]) if size else "j"
    if shape == "all":
        name = f"x{len(names)}"
        return "all", name, random_premise(random, level, metas, [*names, name], size - 1)
    if shape == "and":
        return ("and", *(random_premise(random, level, metas, names, size - 1) for _ in range(2)))
    atom = ("==" if shape == "==" else f"j{random.randrange(level)}", *terms())
    return ("=>", atom, random_premise(random, level, metas, names, size - 1)) if shape == "=>" else atom


def random_rules(random):
    """Maps a rule's name to its conclusion and its premise, or None."""
    rules = {}
    for number in range(14):
        level, metas = number % 4, random.sample(["m0", "m1", "m2", "m3", "m4"], 3)
        conclusion = (f"j{level}", *(random_term(random, metas, [], random.randrange(3)) for _ in range(2)))
        rules[f"r{number}"] = conclusion, random_premise(random, level, metas, [], 3) if level else None
    return rules


def description(rules):
    return SIGNATURE + "".join(f"infer {name}: {text(conclusion)}{' if ' + text(premise) if premise else ''}\n"
                               for name, (conclusion, premise) in rules.items())


def leaves(premise, variables=(), hypotheses=()):
    if premise is None:
        return []
    if premise[0] == "and":
        return leaves(premise[1], variables, hypotheses) + leaves(premise[2], variables, hypotheses)
    if premise[0] == "all":
        return leaves(premise[2], (*variables, premise[1]), hypotheses)
    if premise[0] == "=>":
        return leaves(premise[2], variables, (*hypotheses, premise[1]))
    return [(variables, hypotheses, premise)]


def learn(pattern, term, local, values):
    """Notes what each metavariable must be, where it is given distinct variables from `local`."""
    if is_meta(pattern):
        spine = pattern[1:]
        if len(set(spine)) == len(spine) and set(spine) <= local and not names_in(term) & local - set(spine):
            parameters = [next(FRESH) for _ in spine]
            values.setdefault(pattern[0], (parameters, renamed(term, dict(zip(spine, parameters)))))
    elif isinstance(pattern, tuple) and isinstance(term, tuple) and pattern[0] == term[0] == "l":
        name = next(FRESH)
        learn(opened(pattern[1], name), opened(term[1], name), local | {name}, values)
    elif isinstance(pattern, tuple) and isinstance(term, tuple):
        for part, other in zip(pattern[1:], term[1:]):
            learn(part, other, local, values)


def formula_in(written):
    return ("==", *(parsed(side)[1] for side in written.split(" == "))) if " == " in written else parsed(written)[1]


def faults_in(proof, rules, goal):
    """Yields what is wrong with a table of steps. `goal` has the answer's images in it."""
    def pairs_for(premise, parent, scope):
        children = [row for row in proof if row["parent"] == parent]
        assert len(children) == len(leaves(premise))
        for (variables, hypotheses, atom), row in zip(leaves(premise), children):
            assert (len(variables), len(hypotheses)) == (len(row["variables"]), len(row["hypotheses"]))
            assert not scope & set(row["variables"])
            for pattern, written in zip([*hypotheses, atom], [*row["hypotheses"], row["text"]]):
                yield renamed(pattern, dict(zip(variables, row["variables"]))), formula_in(written), set(row["variables"])

    yield from (f"the goal is not {term}" for pattern, term, _ in pairs_for(goal, None, set()) if pattern != term)
    contexts = {None: (set(), [])}
    for row in proof:
        scope, hypotheses = contexts[row["parent"]]
        scope, hypotheses = contexts[row["id"]] = scope | set(row["variables"]), hypotheses + [*map(formula_in, row["hypotheses"])]
        formula = formula_in(row["text"])
        if row["by"] == "rule":
            conclusion, premise = rules[row["rule"]]
            pairs, values = [(conclusion, formula, set()), *pairs_for(premise, row["id"], scope)], {}
            for pattern, term, local in pairs:
                learn(pattern, term, local, values)
            # A metavariable that stands in no pattern cannot be read off.
            is_right = all(instance(pattern, values) == term for pattern, term, _ in pairs if metas_in(pattern) - set(values) == set())
            is_right &= all(meta in values for pattern, _, local in pairs for meta in metas_in(pattern) if _is_pattern(meta, pattern, local))
        else:
            is_right = formula in hypotheses if row["by"] == "hypothesis" else formula[1] == formula[2]
        if not is_right or not names_in(formula) <= scope:
            yield f"step {row['id']} is wrong"


def _is_pattern(meta, term, local):
    if is_meta(term):
        return term[0] == meta and len(set(term[1:])) == len(term[1:]) and all(isinstance(part, int) or part in local for part in term[1:])
    return isinstance(term, tuple) and any(_is_pattern(meta, part, local) for part in term[1:])


def proves(rules, premise, values, scope=(), hypotheses=()):
    """Whether it finds a derivation, guessing only atoms for the metavariables that a goal does not fix."""
    if premise is None:
        return True
    free = sorted(metas_in(premise) - set(values))
    if free:
        parameters = [next(FRESH) for _ in range(ARITIES[free[0]])]
        return any(proves(rules, premise, {**values, free[0]: (parameters, guess)}, scope, hypotheses)
                   for guess in [("z",), *parameters, *scope[-1:]])
    head, left, right = premise
    if head == "all":
        name = next(FRESH)
        return proves(rules, renamed(right, {left: name}), values, (*scope, name), hypotheses)
    if head == "and":
        return all(proves(rules, part, values, scope, hypotheses) for part in (left, right))
    if head == "=>":
        return proves(rules, right, values, scope, (*hypotheses, instance(left, values)))
    goal = instance(premise, values)
    if head == "==" or goal in hypotheses:
        return head != "==" or goal[1] == goal[2]
    for conclusion, premises in rules.values():
        learn(conclusion, goal, set(), found := {})
        if instance(conclusion, found) == goal and proves(rules, premises, found, scope, hypotheses):
            return True
    return False


# With `("or", P, Q)`, `("not", P)`, `("some", name, P)`, `("!=", term, term)` and `("->", term, term)`. Each unknown and each
# variable of a `some` is kept to DOMAIN by a premise `dom(x)`, so `holds` can decide a goal by trying them all.

DOMAIN = [("z",), ("s", ("z",)), ("l", 0), ("p", ("s", ("z",)), ("z",))]
DOMAIN_RULES = "judgement dom(t)\n" + "".join(f"infer dom{at}: dom({text(term)})\n" for at, term in enumerate(DOMAIN))
REWRITE_RULES = "rule first: p(z, y) ~> y\nrule twice: s(s(y)) ~> y\n"


def reducts(term):
    """By REWRITE_RULES, which take nothing out from under a binder."""
    if not isinstance(term, tuple):
        return []
    head, *parts = term
    found = [parts[1]] if head == "p" and parts[0] == ("z",) else []
    found += [parts[0][1]] if head == "s" and isinstance(parts[0], tuple) and parts[0][0] == "s" else []
    return found + [(head, *parts[:at], reduct, *parts[at + 1:]) for at, part in enumerate(parts) for reduct in reducts(part)]


def normal_form(term):
    while found := reducts(term):
        term = found[0]
    return term


def within_domain(random, name, premise):
    """Where `dom` comes last, the premise must wait for it."""
    return ("and", *random.sample([("dom", name), premise], 2))


def random_formula(random, level, metas, names, size):
    """Its judgements are below `level`."""
    def part(more=()):
        return random_formula(random, level, metas, [*names, *more], size - 1)

    def term():
        return random_term(random, metas, names, random.choice([0, 0, 0, 1, 2]))

    shape = random.choice(["or", "not", "not", "some", "all", "=>", "and"] if size else ["j", "j", "j", "==", "!=", "->"])
    name = f"x{len(names)}"
    if shape in ("or", "and"):
        return shape, part(), part()
    if shape == "not":
        return shape, part()
    if shape in ("some", "all"):
        return shape, name, within_domain(random, name, part([name])) if shape == "some" else part([name])
    if shape == "->":
        start = random.choice([term(), ("p", term(), term()), ("s", ("s", term())), ("l", ("p", term(), 0))])
        return shape, start, random.choice([term(), *reducts(start)])
    judgement = (f"j{random.randrange(level)}", term(), term())
    return {"j": judgement, "=>": ("=>", judgement, size and part())}.get(shape) or (shape, term(), term())


def random_rules_with_connectives(random):
    rules = {}
    for number in range(12):
        level = number % 4
        conclusion = (f"j{level}", *(random_term(random, ["m0", "m1"], [], random.randrange(2)) for _ in range(2)))
        metas = sorted(metas_in(conclusion))
        rules[f"r{number}"] = conclusion, random_formula(random, level, metas, [], random.randrange(3)) if level else None
    return rules


def holds(rules, premise, rewrites, hypotheses=()):
    """The truth of a premise that has no metavariable, with or without REWRITE_RULES."""
    def inner(part, *assumed):
        return holds(rules, part, rewrites, (*hypotheses, *assumed))

    match premise:
        case None:
            return True
        case ("and" | "or" as head, left, right):
            return (all if head == "and" else any)(map(inner, (left, right)))
        case ("not", part):
            return not inner(part)
        case ("all" | "some" as head, name, part):
            return any(inner(renamed(part, {name: value})) for value in (DOMAIN if head == "some" else [next(FRESH)]))
        case ("=>", hypothesis, part):
            return inner(part, hypothesis)
        case ("==" | "!=" as head, left, right):
            return (normal_form(left) == normal_form(right) if rewrites else left == right) == (head == "==")
        case ("->", left, right):
            return rewrites and right in reducts(left)
        case ("dom", term):
            return term in DOMAIN
    for conclusion, premises in rules.values():
        learn(conclusion, premise, set(), found := {})
        if instance(conclusion, found) == premise and inner(premises and instance(premises, found)):
            return True
    return premise in hypotheses
