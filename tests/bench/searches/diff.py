"""`diff --align` on files that have little order in common."""

import random

from . import Family


def distinct(size, stem="x"):
    return [f"f {stem}{number}" for number in range(size)]


def repeats(size, kinds, seed):
    return random.Random(seed).choices(distinct(kinds), k=size)


def shuffled(terms):
    return random.Random(1).sample(terms, len(terms))


def partly_alike(size):
    """A third of the terms are replaced by others of the same file."""
    chance = random.Random(2)
    terms = distinct(size)
    return terms, [chance.choice(terms) if chance.random() < 1 / 3 else term for term in terms]


def moved_block(size):
    terms = repeats(size, 2, 3)
    return terms, terms[size // 4:] + terms[:size // 4]


def family(name, sides):
    def files(size):
        return {side: "\n".join(terms) + "\n" for side, terms in zip(("a", "b"), sides(size), strict=True)}

    return Family(f"diff --align, {name}", 5000, "diff --align {a} {b}", files, status=1)


FAMILIES = [
    family("unlike", lambda size: (distinct(size), distinct(size, "y"))),
    family("partly alike", partly_alike),
    family("reversed", lambda size: (distinct(size), distinct(size)[::-1])),
    family("shuffled", lambda size: (distinct(size), shuffled(distinct(size)))),
    family("many repeats", lambda size: (repeats(size, 20, 1), repeats(size, 20, 2))),
    family("repeats with a block moved", moved_block),
]
