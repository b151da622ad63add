// What is offered is found without a browser. The journey takes an offer in the page.

import { expect, test } from "@playwright/test";
import { readFileSync } from "node:fs";
import { LANGUAGES, type LanguageName } from "../src/languages";
import { wordsAt } from "../src/languages/vocabulary";

/** The words for the place of the `¦`. */
async function offered(language: LanguageName, text: string): Promise<string[]> {
  const [before = "", after = ""] = text.split("¦");
  const place = { before, after, isWanted: () => true };
  return (await wordsAt(LANGUAGES[language].vocabulary, place)).map(({ label }) => label);
}

const SCHEME = `%BEGING S -> F leaf. F mine -> fork mine ‹rule›. /* remark ‹comment› */ Later other -> other. %ENDG
‹outside› %BEGINA start fork -> ‹automaton›. %ENDA`;

const inScheme = (place: string) =>
  offered("scheme", SCHEME.replace(`‹${place}›`, "¦").replace(/‹\w+›/g, ""));

test("a scheme's words depend on the place", async () => {
  expect((await inScheme("rule")).sort().join(" ")).toBe(
    "%ENDG F Later S _case _fun case fork leaf mine",
  );
  expect((await inScheme("automaton")).sort().join(" ")).toBe("%ENDA fork leaf start top");
  expect(await inScheme("outside")).toContain("%BEGINATA");
  expect(await inScheme("comment")).toEqual([]);
});

test("a program's words are its own names, and those of its language alone", async () => {
  const own = { generator: "gensym", staged: "assertPos", boolean: "omega", program: "read_int" };
  for (const [language, word] of Object.entries(own)) {
    const text = "let früh x' = ¦ (* remark *) let later = x'";
    const found = await offered(language as LanguageName, text);
    expect(found).toEqual(expect.arrayContaining(["früh", "x'", "later", "let"]));
    expect(found).not.toContain("remark");
    expect(Object.values(own).filter((it) => found.includes(it))).toEqual([word]);
  }
});

test("the library that is offered is that of the preludes", async () => {
  const defined = (file: string) =>
    readFileSync(new URL(`../../core/src/ml/${file}`, import.meta.url), "utf8").match(
      /(?<=^let (rec )?)(?!rec )[\w.]+/gm,
    ) ?? [];
  const common = defined("prelude.ml");
  const all = [...common, ...defined("prelude-with-exceptions.ml")];
  for (const [language, names] of [
    ["generator", common],
    ["staged", common],
    ["program", all],
  ] as const) {
    const found = (await offered(language, "")).filter((word) => word.startsWith("List."));
    expect(new Set(found)).toEqual(new Set(names.filter((name) => name.startsWith("List."))));
    expect(await offered(language, "")).toEqual(expect.arrayContaining([...new Set(names)]));
  }
});
