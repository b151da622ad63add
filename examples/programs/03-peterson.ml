(* title: Peterson's mutual exclusion
   lesson: Two threads take steps in any order, for ever. Each is at one of four places,
     and they are never both at the last. Write `me` for `not me`, and they can be.
   credit: Horseplay, of Peterson's algorithm
   expect: holds *)

let idle = 0
let yielding = 1
let waiting = 2
let critical = 3

(* A thread is its place and its flag. *)
let step me (place, wants) (_, other_wants) turn =
  if place = idle then ((yielding, true), turn)
  else if place = yielding then ((waiting, wants), not me)
  else if place = critical then ((idle, false), turn)
  else if other_wants && turn <> me then ((waiting, wants), turn)
  else ((critical, wants), turn)

let rec run a b turn =
  assert (not (fst a = critical && fst b = critical));
  if Random.bool () then let (a, turn) = step true a b turn in run a b turn
  else let (b, turn) = step false b a turn in run a b turn

let main turn = run (idle, false) (idle, false) turn
