"""Equations whose solutions share so much that as trees they would have 2^n nodes."""

import random

from . import Family

FIRST_ORDER = "?{c}{i} == f ?{c}{j} ?{c}{j}"
UNDER_BINDERS = r"\x y. ?{c}{i}[x, y] == \x y. f (\z. ?{c}{j}[z, x]) ?{c}{j}[x, y]"
PRUNED = r"\x y. ?{c}{i}[x, y] == \x y. \z. f ?{c}{j}[x, y] ?{c}{j}[x, y]"


def shuffled(links):
    return random.Random(1).sample(links, len(links))


def chains(link, last, order=list):
    """Two chains of `link`, then `last`. A clash at the end keeps the answer short."""
    def files(size):
        links = [link.format(c=chain, i=at, j=at + 1) for at in range(size) for chain in "ab"]
        return {"problem": " and ".join([*order(links), last, "a == b"]) + "\n"}
    return files


def postponed(link, last):
    """Equations that are no patterns, each of which is woken by the solution of the one after it."""
    return lambda size: {"problem": " and ".join([*(link.format(i=at, j=at + 1) for at in range(size)), last.format(i=size), "?z[c] == c"]) + "\n"}


FAMILIES = [
    Family("unify: shared solutions", 4000, "unify {problem}", chains(FIRST_ORDER, "?a0 == ?b0"), 1),
    Family("unify: shared solutions, last first", 4000, "unify {problem}", chains(FIRST_ORDER, "?a0 == ?b0", reversed), 1),
    Family("unify: shared solutions, in any order", 4000, "unify {problem}", chains(FIRST_ORDER, "?a0 == ?b0", shuffled), 1),
    Family("unify: shared solutions under binders", 1000, "unify {problem}",
           chains(UNDER_BINDERS, r"\x y. ?a0[x, y] == \x y. ?b0[x, y]", reversed), 1),
    Family("unify: pruning shared solutions", 1000, "unify {problem}", chains(PRUNED, r"\x y. ?m[x] == \x y. ?a0[x, y]"), 1),
    Family("unify: postponed equations", 4000, "unify {problem}", postponed(r"\x. ?a{i}[?a{j}[x]] == \x. x", r"\x. ?a{i}[x] == \x. x"), 3),
    Family("unify: postponed applications", 2000, "unify --up-to eta {problem}",
           postponed(r"\x. ?a{i} (?a{j} x) == \x. x", r"\x. ?a{i} x == \x. x"), 3),
]
