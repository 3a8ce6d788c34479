-- counter.syn and counter.terms, an equation for each rule.
data Bits = One | O Bits | I Bits

less :: Bits -> Bits
less (I n) = O n
less (O One) = One
less (O (O n)) = I (less (O n))
less (O (I n)) = I (O n)

run :: Bits -> String
run One = "done"
run (O n) = run (less (O n))
run (I n) = run (O n)

main :: IO ()
main = putStrLn (run (iterate I One !! 22))
