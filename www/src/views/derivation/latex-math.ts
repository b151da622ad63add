// Plain text as LaTeX mathematics. No character reaches TeX with a meaning of its own.

const GREEK =
  "α alpha β beta γ gamma δ delta ε varepsilon ζ zeta η eta θ theta ι iota κ kappa λ lambda μ mu ν nu ξ xi π pi ρ rho σ sigma τ tau υ upsilon φ varphi χ chi ψ psi ω omega Γ Gamma Δ Delta Θ Theta Λ Lambda Ξ Xi Π Pi Σ Sigma Φ Phi Ψ Psi Ω Omega";
const SIGNS =
  "⊢ vdash ⊬ nvdash ⊨ vDash ⊭ nvDash → to ↦ mapsto ⇒ Rightarrow ∧ wedge ∨ vee ⋀ bigwedge ⋁ bigvee ⊤ top ⊥ bot ∅ emptyset ¬ neg ∈ in ∉ notin ∪ cup ∩ cap ≤ leq ≥ geq ≠ neq ≻ succ ≺ prec ⊕ oplus × times · cdot … ldots ∀ forall ∃ exists ⟨ langle ⟩ rangle \\ backslash | mid ~ sim";

const COMMANDS = new Map(
  Array.from(`${GREEK} ${SIGNS}`.matchAll(/(\S) (\w+)/g), ([, sign, name]) => [sign, `\\${name} `]),
);
const SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉";

/**
 * A name, the digits that index a Greek letter or are lowered, a space within a term, the raised
 * classifier of a code type, or a sign.
 */
const TOKEN =
  /([A-Za-z][A-Za-z\d_]*)|([₀-₉]+|(?<=\p{sc=Greek})\d+)|((?<=[\p{L}\p{N})'…%⟩\]]) +(?=[\p{L}\p{N}(_…%!'⟨[]))|(?<=⟩)\^([\p{L}\p{N}_']+)|->|[^]/gu;

/** Defines `\unichar`: pdfTeX stops at a character that it does not know, so it gets the number. */
export const UNICHAR = String.raw`\ifPDFTeX
  \usepackage[T1]{fontenc}
  \newcommand\unichar[2]{\mbox{\ifcsname u8:\detokenize{#2}\endcsname#2\else[U+#1]\fi}}
\else
  \newcommand\unichar[2]{\mbox{#2}}
\fi`;

function sign(character: string): string {
  if (/[\d ()[\],.:;=+*/<>!?@-]/.test(character)) return character;
  if (/[#$%&_{}]/.test(character)) return `\\${character}`;
  if (character === "'") return "{}'";
  if (character === "^") return "\\hat{}";
  if (/[\s\p{C}]/u.test(character)) return " ";
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  if (character < "\x7f") return `\\mbox{\\char"${code}}`;
  return COMMANDS.get(character) ?? `\\unichar{${code}}{${character}}`;
}

export function math(text: string): string {
  const pieces = Array.from(text.matchAll(TOKEN), ([token, name, index, space, raised]) => {
    if (name) return name.length === 1 ? name : `\\mathit{${name.replaceAll("_", "\\_")}}`;
    if (index) return `{}_{${index.replace(/\D/g, (digit) => String(SUBSCRIPTS.indexOf(digit)))}}`;
    if (raised) return `^{${math(raised).slice(1, -1)}}`;
    if (token === "->") return "\\to ";
    return space ? "\\;" : (COMMANDS.get(token) ?? sign(token));
  });
  return `$${pieces.join("") || "{}"}$`;
}

/** The same, but with words upright and spaces kept, as for the name of a rule. */
export function prose(text: string): string {
  return text.replace(/[^A-Za-z\d -]+/g, math);
}
