(* title: Nothing but functions
   lesson: `wrap` takes two functions and no number, so no order of its parameters helps.
     Its type needs an extra parameter that both of them can mention.
   credit: After Figure 3 of Unno, Terauchi and Kobayashi, "Automating Relatively Complete
     Verification of Higher-Order Functional Programs" (POPL 2013)
   expect: holds *)

let shifted visit position = visit (position + 1)

let rec wrap visit launch =
  if Random.bool () then wrap (shifted visit) launch else launch visit

let launch_at start visit = visit start
let not_below floor position = assert (floor <= position)

let main start = wrap (not_below start) (launch_at start)
