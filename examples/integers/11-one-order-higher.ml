(* title: The same, one order higher
   lesson: Now the number is hidden in one closure, and the check in another.
   credit: After app-lin-ord3 in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let connect source check = source check
let offer value check = check value
let expect wanted found = assert (wanted = found)

let main p q = connect (offer (3 * p + 5 * q)) (expect (3 * p + 5 * q))
