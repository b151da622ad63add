(* title: A puzzle solved by its counterexample
   lesson: A farmer must row a wolf, a goat and a cabbage across a river, one at a time,
     and may leave nothing to be eaten. The program asserts that he cannot. The failing
     run is how he can.
   credit: Horseplay, of Alcuin's puzzle
   expect: violated *)

(* Each is `true` once it is on the far bank. *)
let rec cross farmer wolf goat cabbage =
  assume (goat = farmer || (goat <> wolf && goat <> cabbage));
  assert (not (wolf && goat && cabbage));
  let take passenger = assume (passenger = farmer); not passenger in
  match Random.int 4 with
  | 0 -> cross (not farmer) wolf goat cabbage
  | 1 -> cross (not farmer) (take wolf) goat cabbage
  | 2 -> cross (not farmer) wolf (take goat) cabbage
  | _ -> cross (not farmer) wolf goat (take cabbage)

let main () = cross false false false false
