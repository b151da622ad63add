exception Negative of int
let check n = if n < 0 then raise (Negative n) else n
let main b = assert ((try check (if b then -1 else Random.int 3) with Negative _ -> 0) <> 2)
