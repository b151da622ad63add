(* title: A sum as the extra parameter
   lesson: The instantiation is a linear term, and no variable. Look at the last round.
   credit: After app-lin-ord2 in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let pass check value = check value
let expect wanted found = assert (wanted = found)

let main p q = pass (expect (3 * p + 5 * q)) (3 * p + 5 * q)
