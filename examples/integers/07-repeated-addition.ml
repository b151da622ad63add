(* title: Adding again and again
   lesson: `iterate` knows nothing of `stride`, which only the closure holds. The extra
     parameter brings it into the type.
   credit: After repeat-add in Table 1 of Unno, Terauchi and Kobayashi, "Automating
     Relatively Complete Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let rec iterate step times value =
  if times <= 0 then value else step (iterate step (times - 1) value)

let main stride times =
  if stride >= 0 && times > 0 then
    assert (iterate (fun total -> total + stride) times 0 >= stride)
