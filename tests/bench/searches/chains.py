"""Claims `a ->> b` whose redex sinks ever deeper into a growing term. The size is the depth that it reaches."""

from . import Family

GROW = r"w = \w x. f (w w (g x))"  # w w x takes two steps to f (w w (g x))
RULES = "sort t = a | f(t) | g(t) | grow(t)\nrule grow: grow(x) ~> f(grow(g(x)))\n"


def nested(head, depth, core):
    return f"{head}(" * depth + core + ")" * depth


def grown(depth):
    return nested("f ", depth, f"w w ({nested('g ', depth, 'a')})")


def with_eta(depth):
    return {"claim": f"{GROW}\n\\y. w w a y ->> {grown(depth)}\n"}


def by_strategy(depth):
    return {"claim": f"{GROW}\nw w a ->> {grown(depth)}\n"}


def by_rules(depth):
    end = nested("f", depth, f"grow({nested('g', depth, 'a')})")
    return {"grow": RULES, "claim": f"grow(a) ->> {end}\n"}


FAMILIES = [
    Family("chain with eta", 10_000, "check --eta {claim}", with_eta),
    Family("chain by a strategy", 15_000, "check --strategy normal {claim}", by_strategy),
    Family("chain by rules", 15_000, "check --syntax {grow} {claim}", by_rules),
]
