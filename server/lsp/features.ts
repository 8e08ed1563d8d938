// The requests that the engine answers: how urgent each is, and what it must be given.

import type { JobName } from "./engine/messages.js";
import { Priority } from "./engine/priority.js";
import type { RequiredField } from "./support/validation.js";

export interface Feature {
  readonly method: JobName;
  readonly priority: Priority;
  readonly fields: readonly RequiredField[];
  /** An edit to its document makes it start again, where others fail. */
  readonly survivesEdits?: boolean;
}

export const FEATURES: readonly Feature[] = [{ method: "tyto/environment", priority: Priority.Cursor, fields: [] }];
