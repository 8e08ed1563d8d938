// The page of `tyto coverage --html`, in a real browser.

import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { project } from "../../cli/support.js";
import { which } from "../support/programs.mjs";

const SOURCE = `def greet(user, count: int):
    print(user.name, count, "</pre><script>document.title = 'run'</script><img src=x> &amp;")`;

test("leads from the ranking to coloured source, which stays text", async () => {
  const { run, at } = project({ "tyto.toml": "", "a&b's.py": `${SOURCE}\n`, "other.py": "size = 1\n" });
  expect(run(["coverage", "--html", "page.html"]).status).toBe(0);
  const browser = await chromium.launch({ executablePath: which("chromium"), args: ["--disable-gpu"] });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(at("page.html")).href);
  expect(await page.locator("pre:visible").count()).toBe(0);

  await page.getByRole("link", { name: /Annotate the parameter/ }).click();
  expect(await page.locator("h2:visible").innerText()).toMatch(/^a&b's\.py: \d+\.\d%$/);
  expect(await page.locator("pre:visible").textContent()).toBe(SOURCE);
  const marks = page.locator("pre:visible mark");
  expect(await marks.allTextContents()).toEqual(["user", "user", "name"]);
  expect(await marks.last().getAttribute("title")).toContain("greet(user)");
  expect(await marks.first().evaluate((mark) => getComputedStyle(mark).backgroundColor)).toMatch(/^rgba\(244, 67, 54/);
  expect(await page.locator("script, img").count()).toBe(0);
  expect(await page.title()).toBe("Type coverage");

  await page.getByRole("link", { name: "All files" }).click();
  await page.getByRole("link", { name: "other.py" }).click();
  expect(await page.locator("pre:visible").textContent()).toBe("size = 1");
});
