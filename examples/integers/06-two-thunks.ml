(* title: Two functions that agree
   lesson: Both functions give the same number, but neither type can mention the other
     function. One extra parameter names what they give.
   credit: After fhnhn in Table 1 of Unno, Terauchi and Kobayashi, "Automating Relatively
     Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let agree left right = assert (left () = right ())
let constant (value : int) () = value

let main n = agree (constant n) (constant n)
