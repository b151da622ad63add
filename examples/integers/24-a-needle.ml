(* title: One failing input in a million
   lesson: No small input fails. The solver finds the one that does, and the interpreter
     replays it.
   credit: Horseplay
   expect: violated *)

let checked price = assert (price <> 987_654)

let main count = if count > 1000 then checked (6 * count + 18)
