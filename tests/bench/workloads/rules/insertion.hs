-- insertion.syn and insertion.terms. Like codb, it evaluates `le` once for both rules that test it.
data Nat = Z | S Nat

le :: Nat -> Nat -> Bool
le Z _ = True
le (S _) Z = False
le (S m) (S n) = le m n

add :: Nat -> Nat -> Nat
add Z n = n
add (S m) n = S (add m n)

times :: Nat -> Nat -> Nat
times Z _ = Z
times (S m) n = add n (times m n)

down :: Nat -> [Nat]
down Z = []
down (S n) = n : down n

insert :: Nat -> [Nat] -> [Nat]
insert n [] = [n]
insert n (m : l)
  | le n m = n : m : l
  | otherwise = m : insert n l

sorted :: [Nat] -> [Nat]
sorted [] = []
sorted (n : l) = insert n (sorted l)

written :: Nat -> String
written Z = "z"
written (S n) = "s(" ++ written n ++ ")"

main :: IO ()
main = putStrLn (written (last (sorted (down (times (unary 20) (unary 25))))))
  where unary n = iterate S Z !! n
