"""Times calls of the Python package on terms so small that the time is all the call's own, and prints a Markdown table."""

import resource
import statistics
import timeit

import codb

DESCRIPTION = "sort n = z | s(n)  judgement even(n)  infer zero: even(z)  infer step: even(s(s(k))) if even(k)"


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main():
    names = {"codb": codb, "text": DESCRIPTION, "plain": codb.Session(prelude=True), "described": codb.Session(syntax=DESCRIPTION)}
    print("| Call | Microseconds |\n|---|---|")
    for call in ('codb.nf("x")', 'codb.nf("K x y", prelude=True)', 'plain.nf("K x y")', 'codb.equal("x", "x")', 'plain.check("x == x").holds',
                 'codb.unify("?a == b").images', 'codb.derive("even(?k)", syntax=text).images', 'described.derive("even(?k)").images'):
        seconds = statistics.median(timeit.repeat(call, globals=names, number=2000, repeat=15)) / 2000
        print(f"| `{call}` | {seconds * 1e6:.1f} |", flush=True)
    before = peak_megabytes()
    for number in range(500_000):
        codb.nf(f"K v{number} y", prelude=True)
        codb.unify(f"?a == c{number}")
    print(f"\nPeak memory is {before:.1f} MB before a million more calls, and {peak_megabytes():.1f} MB after them.")


if __name__ == "__main__":
    main()
