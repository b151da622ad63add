let List.hd = function [] -> failwith "hd" | x :: _ -> x
let List.tl = function [] -> failwith "tl" | _ :: rest -> rest
let rec List.nth list n =
  if n < 0 then invalid_arg "List.nth" else
  match list with [] -> failwith "nth" | x :: rest -> if n = 0 then x else List.nth rest (n - 1)
let List.init n f = if n < 0 then invalid_arg "List.init" else List.init n f
let rec List.iter f = function [] -> () | x :: rest -> let () = f x in List.iter f rest
let rec List.for_all p = function [] -> true | x :: rest -> p x && List.for_all p rest
let rec List.exists p = function [] -> false | x :: rest -> p x || List.exists p rest
let rec List.mem y = function [] -> false | x :: rest -> x = y || List.mem y rest
let rec List.find p = function [] -> raise Not_found | x :: rest -> if p x then x else List.find p rest
let rec List.filter p = function [] -> [] | x :: rest -> if p x then x :: List.filter p rest else List.filter p rest
