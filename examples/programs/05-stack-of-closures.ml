(* title: A stack made of closures
   lesson: Each call of `nest` pushes a check onto its continuation, so the stack has no
     bound. Every bracket is still closed by its own kind, innermost first.
   credit: Horseplay
   expect: holds *)

(* `inside` is the kind of the innermost open bracket: round or square. *)
let rec nest inside continue =
  if Random.bool () then continue inside
  else
    let kind = Random.bool () in
    nest kind (fun innermost ->
      assert (innermost = kind);
      nest inside continue)

let main outermost = nest outermost (fun last -> assert (last = outermost))
