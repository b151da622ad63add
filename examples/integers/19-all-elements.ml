(* title: Every element of a list
   lesson: A list is typed as its length and a function from an index to the element. The
     type of `countdown` bounds that function.
   credit: After l-forall-leq in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let rec countdown n = if n <= 0 then [] else n :: countdown (n - 1)

let rec every test = function
  | [] -> true
  | first :: rest -> test first && every test rest

let main n = assert (every (fun element -> element <= n) (countdown n))
