#pragma once

#include <string_view>

namespace codb {

/// samples/prelude.lam, which the build puts into the program.
extern const std::string_view prelude_text;

/// Under `--numerals scott`, these hide the prelude's definitions that take or give numerals. None
/// needs a fixed point, so each has a normal form, and works under every strategy.
inline constexpr std::string_view scott_prelude_text = R"(
succ = \n z s. s n
pred = \n. n 0 (\p. p)
church = \n s z. (\r. n (\r. z) r r) (\p r. s (p (\r. z) r r))
add = \m n. church m succ n
sub = \m n. church n pred m
mul = \m n. church m (add n) 0
pow = \m n. church n (mul m) 1
sum = \l. l add 0
length = \l. l (\h. succ) 0
iszero = \n. n true (\p. false)
leq = \m n. iszero (sub m n)
geq = \m n. leq n m
lt = \m n. not (leq n m)
gt = \m n. not (leq m n)
eq = \m n. and (leq m n) (leq n m)
)";

} // namespace codb
