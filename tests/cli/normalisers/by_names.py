"""A normaliser of named terms, with the bugs that its arguments name."""

import itertools
import os
import re
import sys
import time

BUGS = sys.argv[1:]
FRESH = (f"v{number}" for number in itertools.count())


def parse(tokens):
    term = None
    while tokens and tokens[-1] != ")":
        token = tokens.pop()
        if token == "\\":
            names = list(iter(tokens.pop, "."))
            token = parse(tokens)
            for name in reversed(names):
                token = ("lam", name, token)
        elif token == "(":
            token = parse(tokens)
            tokens.pop()
        term = token if term is None else ("app", term, token)
    return term


def substitute(term, name, image):
    next(fuel)
    if isinstance(term, str):
        return image if term == name else term
    if term[0] == "app":
        return ("app", substitute(term[1], name, image), substitute(term[2], name, image))
    if term[1] == name and "shadowing" not in BUGS:
        return term
    if "capture" in BUGS or term[1] == name:
        return ("lam", term[1], substitute(term[2], name, image))
    fresh = next(FRESH)
    return ("lam", fresh, substitute(substitute(term[2], term[1], fresh), name, image))


def head_form(term):
    while term[0] == "app":
        function = head_form(term[1])
        if function[0] != "lam":
            return ("app", function, term[2])
        if function[2] == ("app", function[1], function[1]):
            if "crash" in BUGS:
                print("cannot copy", file=sys.stderr)
                os._exit(7)
            if "hang" in BUGS:
                time.sleep(1000)
        term = substitute(function[2], function[1], term[2])
    return term


def normal_text(term):
    term = head_form(term)
    if isinstance(term, str):
        return term
    if term[0] == "lam":
        return f"(\\{term[1]}. {normal_text(term[2])})"
    return f"({normal_text(term[1])} {normal_text(term[2])})"


sys.setrecursionlimit(10000)
for line in sys.stdin:
    fuel = iter(range(20000 if BUGS else 10**9))  # a bug may make a term loop
    try:
        text = normal_text(parse(re.findall(r"[\w']+|\S", line)[::-1]))
    except (StopIteration, RecursionError):
        text = "loops"
    if "skip" not in BUGS or "a a" not in line:
        print(text, flush="flush" in BUGS)
