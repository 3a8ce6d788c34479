"""Goals for `derive` that fail after many choices, or that keep many conditions waiting."""

from . import Family

RULES = """
sort t = a | b | c(t, t) | first(t, t) | lam([t]t)
judgement ok(t)
infer ok_a: ok(a)
infer ok_any: ok(_)
judgement never
judgement each(int)
infer each_0: each(0)
infer each_n: each(n) if n > 0 and ok(a) and each(n - 1)
judgement assuming(int)
infer assuming_0: assuming(0)
infer assuming_n: assuming(n) if n > 0 and all x. ok(x) => (ok(x) and assuming(n - 1))
judgement unlike(int, t)
infer unlike_0: unlike(0, a)
infer unlike_n: unlike(n, c(x, r)) if n > 0 and x != a and unlike(n - 1, r) and x == b
judgement sum(int, int, int)
infer sum_0: sum(0, k, k)
infer sum_n: sum(n, i, k) if n > 0 and j == i + 1 and sum(n - 1, j, k)
judgement calls(int)
infer calls_0: calls(0)
infer calls_n: calls(n) if n > 0 and first(x, a) == b and calls(n - 1) and x == c(b, a)
judgement same(t, t)
infer same: same(x, x)
judgement postponing(int)
infer postponing_0: postponing(0)
infer postponing_n: postponing(n) if n > 0 and same(f[a], b) and ok(a) and postponing(n - 1) and same(lam(x. f[x]), lam(x. b))
"""
REWRITING = RULES + "rule first: first(c(x, _), _) ~> x\n"


def _family(name, size, goal, options="", status=0, rules=RULES):
    return Family(f"derive: {name}", size, f"derive {options}--syntax {{rules}} {{goal}}",
                  lambda n: {"rules": rules, "goal": goal.format(n=n) + "\n"}, status)


FAMILIES = [
    _family("choices before a failure", 30_000, "each({n}) and never", status=1),
    _family("choices before a failure, fair", 5_000, "each({n}) and never", "--fair ", status=1),
    _family("choices under hypotheses", 10_000, "assuming({n}) and never", status=1),
    _family("waiting inequations", 30_000, "unlike({n}, _)"),
    _family("waiting arithmetic", 40_000, "sum({n}, ?i, ?k) and ?i == 0"),
    _family("waiting redexes", 10_000, "calls({n})", rules=REWRITING),
    _family("postponed equations", 10_000, "postponing({n})"),
]
