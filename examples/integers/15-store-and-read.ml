(* title: An array gives back what was stored
   lesson: The array passed to `verify` has one known element, so its type must name both
     a place and a value.
   credit: After a-test-upd in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

(* An array is its size, and a function from an index to the element. *)
let zeros size = (size, fun index -> assert (0 <= index && index < size); 0)

let store (size, read) place value =
  assert (0 <= place && place < size);
  (size, fun index -> if index = place then value else read index)

let verify (_, read) place value = assert (read place = value)

let main size place value =
  if 0 <= place && place < size then verify (store (zeros size) place value) place value
