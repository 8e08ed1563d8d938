// The pickers: the Python version, the preset, and what to open.

import { allDrafts, type Draft } from "../state/drafts.js";
import { EXAMPLES } from "../state/examples.js";
import type { Source } from "../state/keeper.js";
import { type Choices, PRESETS, PYTHON_VERSIONS } from "../state/project.js";
import { choose } from "./dialogs.js";
import { byId } from "./dom.js";

const EXCERPT_LENGTH = 40;

export class Pickers {
  private readonly python = byId("python", HTMLSelectElement);
  private readonly preset = byId("preset", HTMLSelectElement);

  constructor(onChange: () => void) {
    this.python.append(...PYTHON_VERSIONS.map((version) => new Option(version)));
    this.preset.append(...PRESETS.map((name) => new Option(name)));
    this.python.onchange = onChange;
    this.preset.onchange = onChange;
  }

  get choices(): Choices {
    return { python: this.python.value || null, preset: this.preset.value || null };
  }

  set choices({ python, preset }: Choices) {
    this.python.value = python ?? "";
    this.preset.value = preset ?? "";
  }
}

function titleOf({ savedAt, project }: Draft): string {
  const time = new Date(savedAt).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  const [firstLine] = project.files[0].text.trim().split("\n", 1);
  return `Your work, ${time}: \`${firstLine.slice(0, EXCERPT_LENGTH).replaceAll("`", "'") || project.active}\``;
}

export async function chooseSource(): Promise<Source | null> {
  const chosen = await choose<{ label: string; source: Source }>("Open", [
    ...EXAMPLES.map(({ title }, example) => ({ label: title, source: { example } })),
    ...allDrafts().map((draft) => ({ label: titleOf(draft), source: { draft: draft.id } })),
  ]);
  return chosen?.source ?? null;
}
