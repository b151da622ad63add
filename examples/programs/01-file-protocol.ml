(* title: A file protocol
   lesson: A file is read only while it is open, and is closed in the end, even if the
     reader gives up with an exception. The states are integers, but there are only three,
     so the data is finite and the direct-style engine decides it.
   credit: Horseplay
   expect: holds *)

exception Gave_up of int

let fresh = 0
let opened = 1
let closed = 2

let open_file state = assert (state = fresh); opened
let read state = assert (state = opened); state
let close state = assert (state = opened); closed

let with_file use =
  let state = open_file fresh in
  close (try use state with Gave_up state -> state)

let rec read_some patient state =
  if Random.bool () then state
  else if patient || Random.bool () then read_some patient (read state)
  else raise (Gave_up state)

let main patient = assert (with_file (read_some patient) = closed)
