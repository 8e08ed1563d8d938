// The scenes that the docs show. With UPDATE=1, this writes their pictures to docs/images.

import { join } from "node:path";
import { expect, test } from "vitest";
import { REPOSITORY } from "../support/tools.mjs";
import { createProject, environmentFiles } from "../support/workspace.mjs";
import { useEditor } from "./editor.mjs";

const FILES = {
  "parcels.py": `from dataclasses import dataclass
from decimal import Decimal


@dataclass
class Parcel:
    address: str
    grams: int


def postage(parcel: Parcel, express: bool = False) -> Decimal:
    """Work out what a parcel costs to send.

    Args:
        parcel: What is being sent.
        express: Whether it must arrive tomorrow.
    """
    return Decimal(parcel.grams) / (50 if express else 100)


def find_parcel(tracking_number: str) -> Parcel | None:
    return None


def track_delivery(parcel: Parcel) -> list[str]:
    return [parcel.address]
`,
  "counter.py": `from parcels import Parcel, find_parcel, postage

queue = [Parcel("Mill Lane", 250), Parcel("Quay Street", 900)]
prices = {each.address: postage(each) for each in queue}


def resend(number: str):
    lost = find_parcel(number)
    return postage(lost, True)
`,
  "reports.py": 'from counter import prices\n\nprint(prices["Mill Lane"].upper())\n',
  ...environmentFiles(".venv", "3.13"),
};

const SETTINGS = {
  "breadcrumbs.enabled": false,
  "editor.hover.above": false,
  "files.exclude": { ".venv": true },
  "tyto.diagnosticMode": "workspace",
  "workbench.activityBar.location": "hidden",
};

const open = useEditor(() => ({ settings: SETTINGS }));

test("hints and workspace problems, a hover, and a completion", async () => {
  const window = await open(createProject(FILES), { width: 1100, height: 560 });
  const { page, keyboard } = window;
  const take = async (name) => {
    if (!process.env.UPDATE) return;
    await page.screenshot({ path: join(REPOSITORY, "docs/images", name), animations: "disabled" });
  };

  await window.openFile("counter.py");
  await expect.poll(() => window.text()).toContain("prices: dict[str, Decimal]");
  await keyboard.press("Control+B");
  await keyboard.press("Control+Shift+M");
  await window.growPanel(80);
  await expect.poll(async () => (await window.problems()).join()).toMatch(/counter\.py.*reports\.py/);
  await take("vscode-diagnostics.png");

  await keyboard.press("Control+J");
  await window.pointAt("postage", "prices");
  await expect.poll(() => window.hoverText()).toContain("Whether it must arrive tomorrow.");
  await take("vscode-hover.png");

  await window.click("queue");
  await keyboard.press("Control+End");
  await keyboard.type("\n\nroute = track");
  await expect
    .poll(async () => (await window.textsOf(".suggest-widget .monaco-list-row"))[0])
    .toMatch(/^track_delivery/);
  await take("vscode-completion.png");
});
