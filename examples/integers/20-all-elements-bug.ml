(* title: Every element but the first
   lesson: The twin asks for a strict bound.
   credit: After l-forall-leq in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: violated *)

let rec countdown n = if n <= 0 then [] else n :: countdown (n - 1)

let rec every test = function
  | [] -> true
  | first :: rest -> test first && every test rest

let main n = assert (every (fun element -> element < n) (countdown n))
