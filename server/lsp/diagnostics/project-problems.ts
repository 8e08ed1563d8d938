// Tells the user what is wrong with the projects' configuration, and the client when they have changed.

import { ENVIRONMENT_CHANGED } from "../../../protocol/extensions.js";
import type { ProjectStatus } from "../engine/messages.js";
import type { Router } from "../router.js";
import { Publisher } from "./services.js";

export class ProjectProblems {
  private readonly publisher: Publisher;
  private shown: readonly string[] = [];
  private environments = "";

  constructor(private readonly router: Router) {
    this.publisher = new Publisher(router);
  }

  /** These are always pushed, because no client pulls for a TOML file from a Python server. */
  publish({ reports, messages, environments }: ProjectStatus): void {
    this.publisher.replace(reports);
    for (const message of messages) if (!this.shown.includes(message)) this.router.show("error", message);
    this.shown = messages;
    if (environments !== this.environments) this.router.notify(ENVIRONMENT_CHANGED, {});
    this.environments = environments;
  }
}
