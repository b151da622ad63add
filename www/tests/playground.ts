// The page as a user handles it, and the texts that several tests give it.

import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { readFile } from "node:fs/promises";

export function problem(rules: string, transitions: string): string {
  return `%BEGING\n${rules}\n%ENDG\n%BEGINA\n${transitions}\n%ENDA\n`;
}

export const MARKUP = "<img src=x onerror=alert(1)>";
export const HOLDS = problem("S -> tick S.", "q tick -> q.");
export const VIOLATED = problem("S -> tick boom.", "q tick -> q.");
export const G1 = problem(
  "S -> F a.\nF x -> c x (F (b x)).",
  "q0 c -> q1 q0.\nq1 b -> q1.\nq1 a -> .",
);
export const G2 = `%BEGIND Bit = b1 | b2. %ENDD\n${problem(
  "S -> case(H, G succ, G pred).\nH -> b1.\nH -> H.\nG g -> g zero.",
  "q0 succ -> q1.\nq1 zero -> .",
)}`;

/** One rule, whose body is a balanced tree with so many leaves. */
export function oneLargeRule(leaves: number): string {
  const term = (size: number): string =>
    size === 1 ? "c" : `(br ${term(size >> 1)} ${term(size - (size >> 1))})`;
  return problem(`S -> ${term(leaves)}.`, "q br -> q q.\nq c -> .");
}

type Pane = "Scheme" | "Automaton" | "Generator" | "Gensym program" | "Staged program" | "Program";
export type View =
  | "Result"
  | "Stepper"
  | "Traversal"
  | "Proof"
  | "Tree"
  | "Automaton"
  | "Pipeline"
  | "Run"
  | "Derivation"
  | "Classifiers"
  | "Compare"
  | "Rounds"
  | "Engines";

interface Decision {
  verdict: string;
  status: string;
  seconds: number;
}

export class Playground {
  readonly page: Page;
  readonly result: Locator;
  readonly status: Locator;
  readonly verdict: Locator;
  readonly notices: Locator;
  readonly title: Locator;
  /** The rows of the dialog Documents. */
  readonly documents: Locator;
  /** Where the stepper stands, and its account of the last step. */
  readonly position: Locator;
  readonly narration: Locator;
  /** What is lit up in the editors. */
  readonly lit: Locator;

  constructor(page: Page) {
    this.page = page;
    this.result = page.getByRole("region", { name: "Result" });
    this.status = page.getByRole("status");
    this.verdict = this.status.getByRole("heading");
    this.notices = page.getByRole("log", { name: "Notices" });
    this.title = page.getByRole("region", { name: "The question" }).getByRole("heading");
    this.documents = page.getByRole("list", { name: "Your documents" }).getByRole("listitem");
    this.position = page.locator(".position");
    this.narration = page.getByRole("region", { name: "This step" });
    this.lit = page.locator(".cm-editor .lit");
  }

  async visit(url = "./"): Promise<void> {
    await this.page.goto(url);
    await expect(this.verdict).toHaveText("Holds");
  }

  editor(pane: Pane): Locator {
    return this.page.getByRole("textbox", { name: pane });
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  async show(view: View): Promise<void> {
    await this.page.getByRole("tab", { name: view }).click();
  }

  /** Opens a text in the stepper, at its start. */
  async step(text: string, view: "Stepper" | "Traversal" = "Stepper"): Promise<void> {
    await this.open(text);
    await this.show(view);
    await expect(this.position).toContainText("Step 0");
  }

  /** Opens the derivation of the types that saturation gives a text. */
  async prove(text: string): Promise<void> {
    await this.page.getByLabel("Engine").selectOption("Saturation");
    await this.open(text);
    await this.show("Proof");
    await expect(this.figure("Derivation of goal 0")).toBeVisible();
  }

  exportedSvg(title: string | RegExp): Promise<string> {
    return this.download(this.figure(title).getByRole("button", { name: "Export as SVG" }));
  }

  figure(title: string | RegExp): Locator {
    return this.page.getByRole("region", { name: title });
  }

  /** What can be selected in a figure. */
  shapes(title: string | RegExp, name?: string | RegExp): Locator {
    return this.figure(title).getByRole("option", { name });
  }

  async append(pane: Pane, text: string): Promise<void> {
    await this.editor(pane).press("ControlOrMeta+End");
    await this.page.keyboard.insertText(text);
  }

  /** Opens a file, which starts its check. */
  async open(contents: string | Buffer, name = "mine.hrs"): Promise<void> {
    await this.choose("Open", name, contents);
    await expect(this.title).toHaveText(name);
  }

  /** Opens a file and waits for its answer. The seconds are the worker's own, if it gives them. */
  async decide(contents: Buffer, path: string): Promise<Decision> {
    await this.open(contents, path.replaceAll("/", " "));
    await this.page.locator('.result[data-busy="false"]').waitFor({ timeout: 0 });
    const status = await this.status.innerText();
    const [, amount, unit] = /([\d.]+) (m?s) by/.exec(status) ?? [];
    return {
      verdict: status.split("\n")[0]?.toLowerCase() ?? "",
      status: status.replace(/\n+/g, " "),
      seconds: Number(amount ?? 0) / (unit === "ms" ? 1000 : 1),
    };
  }

  async choose(label: string, name: string, contents: string | Buffer): Promise<void> {
    const file = { name, mimeType: "text/plain", buffer: Buffer.from(contents) };
    await this.page.getByLabel(label, { exact: true }).setInputFiles(file);
  }

  async paste(pane: Pane, text: string): Promise<void> {
    await this.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.editor(pane).press("ControlOrMeta+v");
  }

  async pick(title: string, list = "Recursion schemes"): Promise<void> {
    await this.button("Examples").click();
    await this.page.getByRole("list", { name: list }).getByText(title, { exact: true }).click();
    await expect(this.title).toHaveText(title);
  }

  async pickDocument(title: string): Promise<void> {
    await this.button("Documents").click();
    await this.documents.getByText(title, { exact: true }).click();
    await expect(this.title).toHaveText(title);
  }

  async rename(title: string, name: string): Promise<void> {
    await this.button("Documents").click();
    await this.button(`Rename ${title}`).click();
    await this.page.getByLabel("New name").fill(name);
    await this.page.keyboard.press("Enter");
    await this.page.keyboard.press("Escape");
  }

  async share(): Promise<string> {
    await this.button("Share").click();
    const link = await this.page.getByLabel("The link").inputValue();
    await this.page.keyboard.press("Escape");
    return link;
  }

  async download(button: string | Locator = "Download"): Promise<string> {
    const started = this.page.waitForEvent("download");
    await (typeof button === "string" ? this.button(button) : button).click();
    return readFile(await (await started).path(), "utf8");
  }

  /** Evaluation never ends on the first example, whose terms grow without bound. */
  async startEndlessCheck(timeLimit = "None"): Promise<void> {
    await this.page.getByLabel("Engine").selectOption("Evaluation");
    await this.page.getByLabel("Time limit").selectOption(timeLimit);
    await this.button("Check").click();
  }

  async expectRecovery(): Promise<void> {
    await this.page.getByLabel("Engine").selectOption("Automatic");
    await this.button("Check").click();
    await expect(this.verdict).toHaveText("Holds");
  }
}

export const test = base.extend<{ unvisited: Playground; playground: Playground }>({
  unvisited: async ({ page }, use) => {
    const uncaught: Error[] = [];
    page.on("pageerror", (error) => uncaught.push(error));
    await use(new Playground(page));
    expect(uncaught).toEqual([]);
  },
  playground: async ({ unvisited }, use) => {
    await unvisited.visit();
    await use(unvisited);
  },
});
