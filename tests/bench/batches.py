"""Batches of small random terms over the sample descriptions. Every term has a normal form."""

import random


class Generator:
    """Each method takes a size and the variables in scope, and gives the text of one term."""

    def __init__(self):
        self.chance = random.Random(1)

    def halves(self, size):
        left = self.chance.randrange(size)
        return left, size - 1 - left

    def program(self, size, scope=("f", "g")):
        """An expression of cps.syn."""
        if size == 0:
            return self.chance.choice([f"ref({self.chance.choice(scope)})"] * 2 + [f"lit({self.chance.randrange(10)})"])
        (left, right), name = self.halves(size), f"x{len(scope)}"
        shape = self.chance.choice(["lam", "let", "app", "plus"])
        if shape == "lam":
            return f"lam({name}. {self.program(size - 1, (*scope, name))})"
        if shape == "let":
            return f"let({self.program(left, scope)}, {name}. {self.program(right, (*scope, name))})"
        return f"{shape}({self.program(left, scope)}, {self.program(right, scope)})"

    def arithmetic(self, size, scope=()):
        """A closed expression of interpreter.syn."""
        if size == 0:
            return self.chance.choice([*scope, f"num({self.chance.randrange(4)})"])
        (left, right), name = self.halves(size), f"x{len(scope)}"
        shape = self.chance.choice(["let", "call", "if", "add", "sub", "less"])
        first = self.arithmetic(left, scope)
        if shape in ("let", "call"):
            body = f"{name}. {self.arithmetic(right, (*scope, name))}"
            return f"let({first}, {body})" if shape == "let" else f"call(fun({body}), {first})"
        return f"{shape}({first}, {self.arithmetic(right, scope)}{', num(1)' * (shape == 'if')})"

    def number(self, size, scope=("n",)):
        """A term of the type `number`, in goedel-t.syn."""
        if size == 0:
            return self.chance.choice([*scope, "zero"])
        (left, right), name = self.halves(size), f"x{len(scope)}"
        first, body = self.number(left, scope), self.number(right, (*scope, name))
        return self.chance.choice([f"app(lam(number, {name}. {body}), {first})",
                                   f"case(inl({first}), {name}. succ({body}), y. y)",
                                   f"rec(succ(succ(zero)), {first}, p {name}. fst(pair({body}, p)))"])

    def polymorphic(self, size, scope=("v",)):
        """A term of the type `t`, in system-f.syn."""
        if size == 0:
            return self.chance.choice(scope)
        (left, right), name = self.halves(size), f"x{len(scope)}"
        first = self.polymorphic(left, scope)
        if self.chance.randrange(3) == 0:
            return f"app(app(f, {first}), {self.polymorphic(right, scope)})"
        return f"app(tapp(tlam(a. lam(a, {name}. {self.polymorphic(right, (*scope, name))})), t), {first})"

    def real(self, size):
        """A function of `x`, in derivative.syn."""
        if size == 0:
            return self.chance.choice(["x", "x", "k", f"num({self.chance.randrange(4)})"])
        shape = self.chance.choice(["add", "add", "mul", "mul", "sin", "cos", "exp", "neg"])
        return f"{shape}({', '.join(map(self.real, self.halves(size) if shape in ('add', 'mul') else [size - 1]))})"

    def formula(self, size, scope=("c",)):
        """A formula of prenex.syn."""
        if size == 0:
            return f'atom("{self.chance.choice("PQR")}", 1, {self.chance.choice(scope)})'
        shape, name = self.chance.choice(["all", "some", "not", "and", "or", "implies"]), f"x{len(scope)}"
        if shape in ("all", "some"):
            return f"{shape}({name}. {self.formula(size - 1, (*scope, name))})"
        return f"{shape}({', '.join(self.formula(part, scope) for part in ([size - 1] if shape == 'not' else self.halves(size)))})"


def described(count, size):
    """For each sample, its name and `count` terms, one on a line."""
    terms = Generator()
    for name, term in (("cps", lambda: f"tail({terms.program(size)}, halt)"),
                       ("derivative", lambda: f"d(x. {terms.real(size)}, t)"),
                       ("goedel-t", lambda: terms.number(size)),
                       ("interpreter", lambda: terms.arithmetic(size)),
                       ("prenex", lambda: terms.formula(size)),
                       ("system-f", lambda: terms.polymorphic(size))):
        yield name, "".join(term() + "\n" for _ in range(count))
