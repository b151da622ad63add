(* title: A sort that compares the wrong way
   lesson: Small inputs show this failure before any solver is needed. With the comparison
     put right the program is safe, but no linear extra parameter can say that a list is
     sorted.
   credit: After l-isort in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: violated *)

let rec insert (item : int) = function
  | first :: rest when first >= item -> first :: insert item rest
  | list -> item :: list

let rec is_sorted = function
  | first :: second :: rest -> first <= second && is_sorted (second :: rest)
  | _ -> true

let main list = assert (is_sorted (List.fold_right insert list []))
