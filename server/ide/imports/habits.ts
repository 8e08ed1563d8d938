// How a project imports things, as evidence of what it will want to import next.

import { sameItems } from "../../db/equality.js";
import { Attachment, Query } from "../../db/query.js";
import type { Program, SourceFile } from "../../project/model.js";
import { topLevelOf } from "../../project/modules/names.js";
import { NO_TYPES } from "../../types/base.js";
import type { Workspace } from "../model.js";

/** `from module import name as alias`; with no module, `import name as alias`. */
export interface Habit {
  readonly module: string | null;
  readonly name: string;
  /** The variable that it binds. */
  readonly bound: string;
  readonly users: readonly SourceFile[];
}

const STATEMENT = /^[ \t]*(?:from[ \t]+(\.*)([\w.]*)[ \t]+)?import[ \t]+(?:\(([^)]*)\)|([\w., \t]+)(?=#|\r?$))/gm;
const ALIAS = /^\s*([\w.]+)(?:\s+as\s+(\w+))?\s*$/;

/** Told from the text, so that the imports in functions count without any being parsed. Each is `module name bound`. */
const importsOfFile = new Query(
  "importHabits",
  (file: SourceFile): readonly string[] => {
    const found = new Set<string>();
    for (const [, dots, written, listed, plain] of file.text().matchAll(STATEMENT)) {
      const module = dots === undefined ? "" : file.program.absoluteModuleName(file, dots.length, written);
      for (const each of typeof module === "string" ? (listed ?? plain).replace(/#.*/g, "").split(",") : []) {
        const [, name, alias] = ALIAS.exec(each) ?? [];
        if (name !== undefined) found.add(`${module} ${name} ${alias ?? topLevelOf(name)}`);
      }
    }
    return [...found];
  },
  { equals: sameItems },
);

export class Habits {
  private readonly byKey = new Map<string, Habit & { readonly users: SourceFile[] }>();
  private readonly counted = new Map<SourceFile, readonly string[]>();

  all(): Iterable<Habit> {
    return this.byKey.values();
  }

  /** Only the files whose imports have changed are counted again. */
  update(files: readonly SourceFile[]): void {
    for (const file of files) this.count(file, importsOfFile.get(file));
    if (this.counted.size === files.length) return;
    const present = new Set(files);
    for (const file of this.counted.keys()) {
      if (present.has(file)) continue;
      this.count(file, NO_TYPES);
      this.counted.delete(file);
    }
  }

  private count(file: SourceFile, keys: readonly string[]): void {
    const before = this.counted.get(file);
    if (before === keys) return;
    for (const key of before ?? []) {
      const users = this.byKey.get(key)?.users ?? [];
      users.splice(users.indexOf(file), 1);
      if (users.length === 0) this.byKey.delete(key);
    }
    for (const key of keys) {
      const [module, name, bound] = key.split(" ");
      if (!this.byKey.has(key)) this.byKey.set(key, { module: module || null, name, bound, users: [] });
      this.byKey.get(key)?.users.push(file);
    }
    this.counted.set(file, keys);
  }
}

const habits = new Attachment((_program: Program) => new Habits());

export function habitsOf(workspace: Workspace, program: Program): Habits {
  const own = habits.get(program);
  own.update(workspace.files().filter((file) => file.program === program));
  return own;
}
