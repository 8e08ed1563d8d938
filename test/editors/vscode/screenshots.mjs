// Takes the pictures in docs/images, in real VS Code with the packaged extension.

import { rmSync } from "node:fs";
import { join } from "node:path";
import { REPOSITORY } from "../support/tools.mjs";
import { environmentFiles, temporaryFolder, writeFiles } from "../support/workspace.mjs";
import { Editor } from "./editor.mjs";

const FILES = {
  "pyproject.toml": '[project]\nname = "post-office"\n',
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

const scratch = temporaryFolder();
const editor = new Editor();
try {
  const root = join(scratch, "post-office");
  writeFiles(root, FILES);
  await editor.start({ settings: SETTINGS });
  const window = await editor.open(root, { width: 1100, height: 560 });
  const { page, keyboard } = window;
  const shown = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor({ timeout: 60_000 });
  const take = (name) => page.screenshot({ path: join(REPOSITORY, "docs/images", name) });

  await window.openFile("counter.py");
  await keyboard.press("Control+B");
  await keyboard.press("Control+Shift+M");
  await shown(".markers-panel", "reports.py");
  await shown(".view-line", "list[Parcel]");
  await take("vscode-diagnostics.png");

  await keyboard.press("Control+J");
  await window.pointAt("postage", "prices");
  await shown(".monaco-hover:not(.hidden)", "arrive tomorrow");
  await page.waitForTimeout(500);
  await take("vscode-hover.png");

  await window.click("resend");
  await keyboard.press("Control+End");
  await keyboard.type("\n\nroute = track", { delay: 100 });
  await shown(".suggest-widget .monaco-list-row", "track_delivery");
  await page.waitForTimeout(500);
  await take("vscode-completion.png");
} finally {
  await editor.stop();
  rmSync(scratch, { recursive: true, force: true });
}
