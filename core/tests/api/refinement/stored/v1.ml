exception Negative
let pass check value = check value
let half n = if n < 0 then raise Negative else n / 2
let main n list =
  let k = if Random.bool () then (try half n with Negative -> 0) else List.length (n :: list) * 0 in
  pass (fun v -> assert (v = k && k * k >= 0)) k;
  pass (fun v -> assert (v > 0)) 1
