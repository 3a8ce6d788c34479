-- fibonacci.syn and fibonacci.terms, an equation for each rule.
data Nat = Z | S Nat

add :: Nat -> Nat -> Nat
add Z n = n
add (S m) n = S (add m n)

fib :: Nat -> Nat
fib Z = Z
fib (S Z) = S Z
fib (S (S n)) = add (fib (S n)) (fib n)

parity :: Nat -> Nat
parity Z = Z
parity (S Z) = S Z
parity (S (S n)) = parity n

written :: Nat -> String
written Z = "z"
written (S n) = "s(" ++ written n ++ ")"

main :: IO ()
main = putStrLn (written (parity (fib (iterate S Z !! 32))))
