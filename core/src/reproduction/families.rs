//! Benchmarks that come in every size.

/// Flow-n, after Appendix D of the direct-style paper.
pub fn flow(n: usize) -> String {
    let each = |separator: &str, part: &dyn Fn(String) -> String| {
        (0..n).map(|i| part(format!("({i}/{n})"))).collect::<Vec<_>>().join(separator)
    };
    let vector = format!("[{}]", each(", ", &|_| "Bool".to_owned()));
    let flipped = each(" ", &|bit| format!("(not v.{bit})"));
    let any = each(" ", &|_| "(true <> false)".to_owned());
    let looks = each("\n", &|bit| format!("assume v.{bit} || not v.{bit};"));
    let overlap = each("\n    || ", &|bit| format!("same v.{bit} w.{bit}"));
    format!(
        "(* Flow-{n}: no bit of a vector equals that bit of its complement. *)

let complement : {vector} -> {vector} =
  fun (v : {vector}) -> ({n} {flipped});;

let v = ({n} {any}) in
let w = complement v in
let same = fun (a : Bool) (b : Bool) -> a && b || not a && not b in
{looks}
assume {overlap};
fail([]);;
"
    )
}

/// After Kobayashi's G(n,m), with `order` n ≥ 2 and `length` m: one path of an even number of ticks.
/// That number is a tower of n twos, with m on top.
pub fn tower(order: usize, length: usize) -> String {
    let rest = |count: usize| (1..=count).rev().map(|i| format!(" x{i}")).collect::<String>();
    let lower: String = (2..order).rev().map(|level| format!(" Twice{level}")).collect();
    let (top, others) = (rest(order.saturating_sub(1)), |level: usize| rest(level - 2));
    let mut rules = vec![format!("S -> Repeat0{lower} Tick End.")];
    rules.extend(
        (1..=length).map(|i| format!("Repeat{} f{top} -> Repeat{i} (Repeat{i} f){top}.", i - 1)),
    );
    rules.push(format!("Repeat{length} f{top} -> Twice{order} f{top}."));
    rules.extend((2..=order).rev().map(|level| {
        let others = others(level);
        format!("Twice{level} f g{others} -> f (f g){others}.")
    }));
    format!(
        "/* A tower of order {order} and length {length}. Is the number of ticks even? */
%BEGING
{}
Tick x -> tick x.
End -> end.
%ENDG

%BEGINA
even tick -> odd.
odd tick -> even.
even end -> .
%ENDA
",
        rules.join("\n")
    )
}
