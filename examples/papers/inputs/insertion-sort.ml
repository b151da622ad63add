(* Insertion sort gives a sorted list. That is true, but no linear extra parameters can say it.
   Ours, from the description of l-isort in Section 5 of Unno, Terauchi and Kobayashi,
   "Automating Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013). *)

let rec insert (item : int) = function
  | first :: rest when first < item -> first :: insert item rest
  | list -> item :: list

let rec sort = function [] -> [] | first :: rest -> insert first (sort rest)

let rec is_sorted = function
  | first :: second :: rest -> first <= second && is_sorted (second :: rest)
  | _ -> true

let main list = assert (is_sorted (sort list))
