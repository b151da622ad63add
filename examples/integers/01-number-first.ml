(* title: The number comes first
   lesson: `wander` counts up for a while, and then calls `visit`. Its type can say that
     `visit` gets at least `position`, because `position` comes before `visit`.
   credit: After Figure 1 of Unno, Terauchi and Kobayashi, "Automating Relatively Complete
     Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let rec wander position visit =
  if Random.bool () then wander (position + 1) visit else visit position

let not_below floor position = assert (floor <= position)

let main start = wander start (not_below start)
