// The buttons that put a link, or a bug report, on the clipboard.

import type { Problem } from "../editor/problems.js";
import { bugReport } from "../state/bug-report.js";
import { fragmentOf } from "../state/link.js";
import type { Project } from "../state/project.js";
import { offerToCopy } from "./dialogs.js";
import { tell, warn } from "./notice.js";

async function linkTo(project: Project): Promise<string> {
  return new URL(`#${await fragmentOf(project)}`, location.href).href;
}

async function copy(text: string, news: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    tell(news);
  } catch {
    await offerToCopy(text);
  }
}

export async function share(project: Project): Promise<void> {
  try {
    const link = await linkTo(project);
    // An example's number would not bring back the file that is shown.
    history.replaceState(history.state?.draft ? history.state : null, "", link);
    await copy(link, "The link is copied.");
  } catch (error) {
    warn(`This project cannot be shared. ${error instanceof Error ? error.message : error}`);
  }
}

export async function copyBugReport(project: Project, problems: readonly Problem[]): Promise<void> {
  const link = await linkTo(project).catch(() => null);
  await copy(bugReport(project, problems, link), "The report is copied, as Markdown.");
}
