import { expect } from "@playwright/test";
import { readFileSync } from "node:fs";
import { MARKUP, problem, test, type Playground } from "./playground";

const STORED = readFileSync(new URL("stored/link-1.txt", import.meta.url), "utf8").trim();

/** Pastes a link into the address bar of the open tab. */
async function follow({ page }: Playground, link: string): Promise<void> {
  await page.evaluate((address) => location.assign(address), link);
}

test("a stored link opens beside the visitor's work, and a damaged one says so", async ({
  playground,
  page,
}) => {
  await playground.append("Scheme", "/* mine */");
  await follow(playground, STORED.slice(0, -9));
  await expect(playground.notices).toContainText("This link is damaged");
  await expect(playground.editor("Scheme")).toContainText("/* mine */");

  await follow(playground, STORED);
  await expect(playground.position).toContainText("Step 5");
  await expect(playground.figure("Computation tree")).toBeVisible();
  await expect(playground.button("Optimisations 1 off")).toBeVisible();
  await expect(page.getByLabel("Engine")).toHaveValue("traversal");
  await expect(page.getByLabel("Time limit")).toHaveValue("30 s");
  await expect(playground.notices).not.toContainText("damaged");

  await playground.button("Undo").click();
  await expect(playground.editor("Scheme")).toContainText("/* mine */");
  await expect(page.getByLabel("Engine")).toHaveValue("auto");

  await playground.button("Share").click();
  await page.getByLabel("A link to open").fill("#share=2.AAAA");
  await playground.button("Open it").click();
  await expect(page.getByRole("dialog")).toContainText("newer version");
  await page.getByLabel("A link to open").fill(`file:///elsewhere/index.html${STORED}.`);
  await playground.button("Open it").click();
  await expect(playground.title).toHaveText("stored.hrs");
});

test("a link holds the position of each stepper, and a run with its question", async ({
  playground,
  page,
}) => {
  const links: { link: string; shown: string }[] = [];
  const stage = page.getByRole("tabpanel");
  const share = async () =>
    links.push({ link: await playground.share(), shown: await stage.innerText() });
  const advance = async (position: string) => {
    await playground.button("A step forward").click();
    await expect(playground.position).toContainText(position);
    await share();
  };
  await playground.pick("Gibonacci, with let", "Staged programs");
  await playground.show("Stepper");
  await page.getByLabel("Argument 1").fill("2");
  await expect(stage).toContainText("gibs) 2");
  await advance("Step 1");
  await playground.pick("A function that chooses each time", "Boolean programs");
  await playground.show("Stepper");
  await advance("Step 1");
  await playground.show("Rounds");
  await expect(playground.position).toContainText("Round 0");
  await advance("Round 1");
  await playground.open("let main n = Int (n + Random.int 1000000)", "random.gen");
  await playground.show("Pipeline");
  await playground.button("Well typed").click();
  const pipeline = await playground.share();
  await page.getByLabel("Property").selectOption("Well typed");
  await page.getByLabel("Candidate types").fill("int");
  await playground.show("Run");
  await page.getByLabel("Argument 1").fill("41");
  await playground.button("Run").click();
  await expect(stage).toContainText("random choice");
  await share();

  for (const { link, shown } of links) {
    await follow(playground, link);
    await expect(stage).toHaveText(shown, { useInnerText: true });
  }
  await expect(page.getByLabel("Argument 1")).toHaveValue("41");
  await expect(page.getByLabel("Property")).toHaveValue("typed");
  await expect(page.getByLabel("Candidate types")).toHaveValue("int");
  await follow(playground, pipeline);
  await expect(playground.button("Well typed")).toHaveAttribute("aria-pressed", "true");
});

test("markup in a link stays text, and its endless check does not outlast a reload", async ({
  playground,
  page,
}) => {
  const endless = `S -> F c. F x -> b x (F (a x)). /* ${MARKUP} */`;
  await playground.open(problem(endless, "q a -> q. q b -> q q. q c -> ."), `${MARKUP}.hrs`);
  await playground.startEndlessCheck();
  const link = await playground.share();
  await playground.pick("Data and case");

  await follow(playground, link);
  await expect(playground.title).toHaveText(`${MARKUP}.hrs`);
  await expect(playground.verdict).toHaveText("Checking");
  await page.reload();
  await expect(playground.verdict).toHaveText("Not checked yet");
  await expect(playground.editor("Scheme")).toContainText(MARKUP);
  await expect(page).toHaveTitle(`${MARKUP}.hrs · Horseplay`);
  await playground.button("Documents").click();
  await expect(playground.documents).toContainText([MARKUP, MARKUP]);
  await expect(page.locator('img[src="x"]')).toHaveCount(0);
});
