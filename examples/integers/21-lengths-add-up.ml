(* title: Lengths add up
   lesson: For all lists, the length of the joined list is the sum of the lengths.
   credit: After l-len-append in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let rec join front back =
  match front with [] -> back | first :: rest -> first :: join rest back

let rec count = function [] -> 0 | _ :: rest -> 1 + count rest

let main (front : int list) back = assert (count (join front back) = count front + count back)
