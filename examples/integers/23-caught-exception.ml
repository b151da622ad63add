(* title: An exception that is always caught
   lesson: `halve` raises on an odd number, and `/` and `mod` truncate as in OCaml. The
     handler makes the number even, so nothing gets out.
   credit: Horseplay
   expect: holds *)

exception Odd of int

let halve n = if n mod 2 = 0 then n / 2 else raise (Odd n)

let main n =
  let half = try halve n with Odd m -> halve (m - 1) in
  assert (2 * half <= n && n <= 2 * half + 1)
