let not b = if b then false else true
let fst (x, _) = x
let snd (_, y) = y
let ignore _ = ()
let succ n = n + 1
let pred n = n - 1
let abs n = if n < 0 then 0 - n else n
let min x y = if x <= y then x else y
let max x y = if x >= y then x else y
let List.hd (x :: _) = x
let List.tl (_ :: rest) = rest
let rec List.fold_left f acc = function [] -> acc | x :: rest -> List.fold_left f (f acc x) rest
let rec List.fold_right f list acc = match list with [] -> acc | x :: rest -> f x (List.fold_right f rest acc)
let rec List.map f = function [] -> [] | x :: rest -> f x :: List.map f rest
let rec List.nth (x :: rest) n = if n = 0 then x else List.nth rest (n - 1)
let List.length list = List.fold_left (fun n _ -> n + 1) 0 list
let List.rev list = List.fold_left (fun rest x -> x :: rest) [] list
let List.append front back = List.fold_right (fun x rest -> x :: rest) front back
let List.init n f = let rec from i = if i >= n then [] else f i :: from (i + 1) in from 0
