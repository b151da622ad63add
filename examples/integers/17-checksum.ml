(* title: The sum of an array
   lesson: The two elements are unrelated, and the type must speak of both.
   credit: After a-checksum in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

(* An array is its size, and a function from an index to the element. *)
let zeros size = (size, fun index -> assert (0 <= index && index < size); 0)

let store (size, read) place value =
  assert (0 <= place && place < size);
  (size, fun index -> if index = place then value else read index)

let adds_up_to (_, read) total = assert (read 0 + read 1 = total)

let main p q = adds_up_to (store (store (zeros 2) 0 p) 1 q) (p + q)
