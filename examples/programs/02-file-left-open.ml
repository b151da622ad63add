(* title: A file left open
   lesson: The handler has moved outside `close`, so an exception now skips it. Horseplay
     finds the argument and the choices that show this, and replays them.
   credit: Horseplay
   expect: violated *)

exception Gave_up of int

let fresh = 0
let opened = 1
let closed = 2

let open_file state = assert (state = fresh); opened
let read state = assert (state = opened); state
let close state = assert (state = opened); closed

let with_file use =
  let state = open_file fresh in
  try close (use state) with Gave_up state -> state

let rec read_some patient state =
  if Random.bool () then state
  else if patient || Random.bool () then read_some patient (read state)
  else raise (Gave_up state)

let main patient = assert (with_file (read_some patient) = closed)
