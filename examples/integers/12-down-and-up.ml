(* title: Down, and up again
   lesson: Each step lowers the value and wraps the check to make up for it. So the extra
     parameter has to change in the recursive call, and counterexamples show how.
   credit: After app-succ in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let shifted check value = check (value + 1)

let rec descend check value =
  if Random.bool () then descend (shifted check) (value - 1) else check value

let expect wanted found = assert (wanted = found)

let main n = descend (expect n) n
