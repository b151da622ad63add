// Large staged programs, of about so many lines.

/** Far back, and scattered without a random source. */
const earlier = (index: number, salt: number): number =>
  (7919 * salt + 104_729 * salt * salt) % index;

/** Top-level definitions in groups of ten lines. Each group has a cell and binders, and uses earlier groups. */
export function helpers(lines: number): string {
  const groups = Math.floor(lines / 10);
  const group = (index: number): string => {
    const [a, b, c] = [0, 1, 2].map((salt) => earlier(index, 3 * index + salt));
    return `let twice${index} f code = twice${a} f (f code)
let sum${index} n code =
  let total = ref %${index} in
  let rec add k = if k > 0 then (total := !total +% code; add (k - 1)) in
  add n;
  twice${index} (fun part -> part *% code) !total
let share${index} n code =
  let% shared = sum${b} n code in
  (fun% y -> if% y <% shared then share${c} n y else sum${index} n (y +% code)) @% shared
`;
  };
  return [
    "let twice0 f code = f (f code)\nlet sum0 n code = %n +% code\nlet share0 n code = sum0 n code\n",
    ...Array.from({ length: groups - 1 }, (_, index) => group(index + 1)),
    `let main n = fun% x -> share${groups - 1} n x\n`,
  ].join("\n");
}

/** One `let%` on each line, inside all those before it. Each uses the last variable and two far ones. */
export function chain(lines: number): string {
  const links = Array.from({ length: lines - 2 }, (_, last) => {
    const [a, b] = [0, 1].map((salt) => earlier(last + 1, 2 * last + salt));
    return `  let% v${last + 1} = v${last} +% v${a} *% (v${b} -% %n) in\n`;
  });
  return `let main n = fun% v0 ->\n${links.join("")}  v${links.length}\n`;
}
