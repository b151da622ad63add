(* title: A step the wrong way
   lesson: The twin of the last program counts down. One step is enough to fail.
   credit: After Figure 2 of Unno, Terauchi and Kobayashi, "Automating Relatively Complete
     Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: violated *)

let rec wander visit position =
  if Random.bool () then wander visit (position - 1) else visit position

let not_below floor position = assert (floor <= position)

let main start = wander (not_below start) start
