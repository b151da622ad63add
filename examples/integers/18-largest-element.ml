(* title: The largest element
   lesson: Every element is at most `limit`, so the largest is too. `largest` never sees
     `limit`, but its type does.
   credit: After a-max in Table 1 of Unno, Terauchi and Kobayashi, "Automating Relatively
     Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let rec largest index size read best =
  if index >= size then best
  else largest (index + 1) size read (max best (read index))

let main size limit =
  if size > 0 && limit >= 0 then
    assert (largest 0 size (fun _ -> Random.int (limit + 1)) (-1) <= limit)
