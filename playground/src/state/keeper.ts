// Decides which project a visit shows, and keeps it saved. The tab's history entry says what the tab was showing.

import { allDrafts, type Draft, readDraft, saveDraft } from "./drafts.js";
import { EXAMPLES } from "./examples.js";
import { projectOf } from "./link.js";
import type { Project } from "./project.js";

const SAVE_DELAY_MS = 300;

export type Source = { readonly draft: string } | { readonly example: number };

export class Keeper {
  private draft: Draft | null = null;
  private timer: number | undefined;
  private isFailing = false;

  constructor(
    private readonly current: () => Project,
    private readonly complain: (message: string) => void,
  ) {
    addEventListener("pagehide", () => this.flush());
    document.addEventListener("visibilitychange", () => this.flush());
  }

  /** The project for the present address. */
  async arrive(): Promise<Project> {
    const [source, fragment]: [Source | null, string] = [history.state, location.hash.slice(1)];
    if (source !== null) return this.open(source, location.href);
    if (fragment === "") {
      const latest = allDrafts().at(0);
      return this.open(latest ? { draft: latest.id } : { example: 0 });
    }
    try {
      const project = await projectOf(fragment);
      this.leave(null, location.href);
      return project;
    } catch (error) {
      this.complain(`This link cannot be opened. ${error instanceof Error ? error.message : error}`);
      this.leave(null);
      return EXAMPLES[0].project;
    }
  }

  open(source: Source, url?: string): Project {
    this.leave(source, url);
    if ("example" in source) return (EXAMPLES[source.example] ?? EXAMPLES[0]).project;
    this.draft = readDraft(source.draft);
    return this.draft?.project ?? EXAMPLES[0].project;
  }

  edited(): void {
    this.timer ??= window.setTimeout(() => this.flush(), SAVE_DELAY_MS);
    // The history entry has to name the draft before the page goes, when it is too late to change.
    if (this.draft === null && !this.isFailing) this.flush();
    // A link in the address bar no longer says what is shown.
    if (location.hash !== "") this.remember(history.state);
  }

  /** Saves what has been edited, now. */
  flush(): void {
    if (this.save() && this.draft !== null && history.state?.draft !== this.draft.id)
      this.remember({ draft: this.draft.id }, location.href);
  }

  private save(): boolean {
    if (this.timer === undefined) return false;
    clearTimeout(this.timer);
    this.timer = undefined;
    try {
      this.draft = saveDraft(this.current(), this.draft);
      this.isFailing = false;
    } catch {
      if (!this.isFailing) this.complain("This browser's storage is full or turned off. Use Share to keep your work.");
      this.isFailing = true;
    }
    return !this.isFailing;
  }

  private leave(next: Source | null, url?: string): void {
    this.save();
    this.draft = null;
    if (next !== null || url === undefined) this.remember(next, url);
  }

  private remember(source: Source | null, url = location.pathname + location.search): void {
    history.replaceState(source, "", url);
  }
}
