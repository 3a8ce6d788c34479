"""A normaliser of JSON trees with de Bruijn indices. With an argument, it shifts bound variables too."""

import json
import sys

SHIFTS_BOUND = len(sys.argv) > 1


def spend():
    if SHIFTS_BOUND and next(fuel, None) is None:  # the bug may make a term loop
        raise RecursionError


def mapped(term, at_variable, depth=0):
    spend()
    if term[0] == "var":
        return at_variable(term[1], depth)
    return [term[0], *(mapped(part, at_variable, depth + (term[0] == "lam")) for part in term[1:])]


def shifted(term, by):
    return mapped(term, lambda index, depth: ["var", index + by * (index >= depth or SHIFTS_BOUND)])


def contracted(body, argument):
    return mapped(body, lambda index, depth: shifted(argument, depth) if index == depth else ["var", index - (index > depth)])


def head_form(term):
    while term[0] == "app":
        function = head_form(term[1])
        if function[0] != "lam":
            return ["app", function, term[2]]
        term = contracted(function[1], term[2])
    return term


def normal_form(term):
    term = head_form(term)
    return term if term[0] == "var" else [term[0], *map(normal_form, term[1:])]


sys.setrecursionlimit(10000)
for line in sys.stdin:
    fuel = iter(range(20000))
    try:
        print(json.dumps(normal_form(json.loads(line))))
    except RecursionError:
        print('"loops"')
