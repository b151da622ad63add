(* title: A test as the extra parameter
   lesson: What the closure holds is the outcome of a comparison. The instantiation has to
     carry that outcome, and no variable does.
   credit: After app-leq in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let pass check value = check value
let expect wanted found = assert (wanted = found)

let main (p : int) q = pass (expect (p <= q)) (p <= q)
