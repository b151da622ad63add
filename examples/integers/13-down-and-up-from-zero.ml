(* title: Down and up, from zero
   lesson: The paper's tool learns one constant after another here, and never ends.
     Horseplay asks for one type for all the calls at once, and so sees that it needs the
     extra parameter.
   credit: After app-succ0 in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let shifted check value = check (value + 1)

let rec descend check value =
  if Random.bool () then descend (shifted check) (value - 1) else check value

let expect wanted found = assert (wanted = found)

let main () = descend (expect 0) 0
