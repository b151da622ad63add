(* title: Down by one, up by two
   lesson: The twin makes up for too much.
   credit: After app-succ in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: violated *)

let shifted check value = check (value + 2)

let rec descend check value =
  if Random.bool () then descend (shifted check) (value - 1) else check value

let expect wanted found = assert (wanted = found)

let main n = descend (expect n) n
