-- arithmetic.syn, as one would write it in Haskell. Unlike codb, GHC does not check for overflow.
total :: Int -> Int -> Int
total 0 sum' = sum'
total n sum' = total (n - 1) (sum' + steps n 0 * gcd' n 720720)

steps :: Int -> Int -> Int
steps n k
  | n <= 1 = k
  | n `mod` 2 == 0 = steps (n `div` 2) (k + 1)
  | otherwise = steps (3 * n + 1) (k + 1)

gcd' :: Int -> Int -> Int
gcd' a 0 = a
gcd' a b = gcd' b (a `mod` b)

main :: IO ()
main = putStrLn ("num(" ++ show (total 30000 0) ++ ")")
