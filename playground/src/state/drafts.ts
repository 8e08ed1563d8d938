// The user's work, kept in the browser. Each link or example that is edited becomes a draft of its own, so opening
// one never writes over another.

import { isTable } from "../../../server/project/config/kinds.js";
import { type Project, readProject } from "./project.js";

export interface Draft {
  readonly id: string;
  readonly savedAt: number;
  readonly project: Project;
}

const PREFIX = "tyto-playground.draft.";
const MAX_DRAFTS = 30;

export function readDraft(id: string): Draft | null {
  try {
    const data: unknown = JSON.parse(localStorage.getItem(PREFIX + id) ?? "null");
    return isTable(data) ? { id, savedAt: Number(data.savedAt), project: readProject(data.project) } : null;
  } catch {
    return null;
  }
}

/** The latest first. None where the browser forbids storage. */
export function allDrafts(): Draft[] {
  try {
    const ids = Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
    return ids.flatMap((id) => readDraft(id) ?? []).sort((a, b) => b.savedAt - a.savedAt);
  } catch {
    return [];
  }
}

/** Writes over `earlier`, unless another tab has done so since. Throws if the storage is full or forbidden. */
export function saveDraft(project: Project, earlier: Draft | null): Draft {
  const savedAt = Date.now();
  const isOurs = earlier !== null && readDraft(earlier.id)?.savedAt === earlier.savedAt;
  const id = isOurs ? earlier.id : `${savedAt}-${Math.random().toString(36).slice(2)}`;
  localStorage.setItem(PREFIX + id, JSON.stringify({ savedAt, project }));
  if (!isOurs) for (const old of allDrafts().slice(MAX_DRAFTS)) localStorage.removeItem(PREFIX + old.id);
  return { id, savedAt, project };
}
