(* title: The function comes first
   lesson: With the parameters swapped, the type of `visit` has no number to speak of. An
     extra parameter before it supplies one. Switch extra parameters off, and no types
     fit.
   credit: After Figure 2 of Unno, Terauchi and Kobayashi, "Automating Relatively Complete
     Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let rec wander visit position =
  if Random.bool () then wander visit (position + 1) else visit position

let not_below floor position = assert (floor <= position)

let main start = wander (not_below start) start
