// The classroom as its users handle it, in a page or in a frame.

import { expect, type FrameLocator, type Locator, type Page } from "@playwright/test";
import { readFile } from "node:fs/promises";

export class Classroom {
  readonly page: Page;
  readonly root: Page | FrameLocator;
  readonly marking: Locator;
  readonly selfCheck: Locator;
  readonly answer: Locator;

  constructor(page: Page, root: Page | FrameLocator = page) {
    this.page = page;
    this.root = root;
    this.marking = root.getByRole("status", { name: "Marking" });
    this.selfCheck = root.getByRole("status", { name: "Self-check" });
    this.answer = root.getByRole("textbox", { name: "Your answer" });
  }

  button(name: string): Locator {
    return this.root.getByRole("button", { name, exact: true });
  }

  link(name: string): Locator {
    return this.root.getByRole("link", { name });
  }

  async write(text: string, editor = this.answer): Promise<void> {
    await editor.press("ControlOrMeta+a");
    await this.page.keyboard.insertText(text);
  }

  /** Marks the answer as it stands, and expects this heading. */
  async mark(heading: string): Promise<void> {
    await this.answer.press("ControlOrMeta+Enter");
    await expect(this.marking.getByRole("heading")).toHaveText(heading);
  }

  async choose(label: string, name: string, contents: string | Buffer): Promise<void> {
    const file = { name, mimeType: "text/plain", buffer: Buffer.from(contents) };
    await this.root.getByLabel(label, { exact: true }).setInputFiles(file);
  }

  async download(button: string): Promise<string> {
    const started = this.page.waitForEvent("download");
    await this.button(button).click();
    return readFile(await (await started).path(), "utf8");
  }

  handedOut(as: "Link" | "Frame"): Promise<string> {
    return this.root.getByRole("textbox", { name: as }).inputValue();
  }
}
