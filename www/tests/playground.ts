// The page as a user handles it, and the texts that several tests give it.

import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { readFile } from "node:fs/promises";

export function problem(rules: string, transitions: string): string {
  return `%BEGING\n${rules}\n%ENDG\n%BEGINA\n${transitions}\n%ENDA\n`;
}

export const HOLDS = problem("S -> tick S.", "q tick -> q.");
export const VIOLATED = problem("S -> tick boom.", "q tick -> q.");

type Pane = "Scheme" | "Automaton";

export class Playground {
  readonly page: Page;
  readonly result: Locator;
  readonly status: Locator;
  readonly verdict: Locator;
  readonly notices: Locator;
  readonly title: Locator;

  constructor(page: Page) {
    this.page = page;
    this.result = page.getByRole("region", { name: "Result" });
    this.status = page.getByRole("status");
    this.verdict = this.status.getByRole("heading");
    this.notices = page.getByRole("log", { name: "Notices" });
    this.title = page.getByRole("region", { name: "The question" }).getByRole("heading");
  }

  async visit(): Promise<void> {
    await this.page.goto("./");
    await expect(this.verdict).toHaveText("Holds");
  }

  editor(pane: Pane): Locator {
    return this.page.getByRole("textbox", { name: pane });
  }

  button(name: string): Locator {
    return this.page.getByRole("button", { name, exact: true });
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

  async choose(label: string, name: string, contents: string | Buffer): Promise<void> {
    const file = { name, mimeType: "text/plain", buffer: Buffer.from(contents) };
    await this.page.getByLabel(label, { exact: true }).setInputFiles(file);
  }

  async paste(pane: Pane, text: string): Promise<void> {
    await this.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await this.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await this.editor(pane).press("ControlOrMeta+v");
  }

  async pick(title: string, list = "Examples"): Promise<void> {
    await this.button("Examples").click();
    await this.page.getByRole("list", { name: list }).getByText(title, { exact: true }).click();
    await expect(this.title).toHaveText(title);
  }

  async download(button = "Download"): Promise<string> {
    const started = this.page.waitForEvent("download");
    await this.button(button).click();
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
