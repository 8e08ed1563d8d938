// The entry points that installed distributions advertise, which is how plugins are found.

import { childPath } from "../files/paths.js";
import type { SearchRoot } from "./search-root.js";

/** The modules that the distributions in a site-packages folder name under a group. */
export function entryPointsIn(root: SearchRoot, group: string): readonly string[] {
  const modules: string[] = [];
  for (const name of [...root.listing(root.path).entries.keys()].sort()) {
    if (!name.endsWith(".dist-info") && !name.endsWith(".egg-info")) continue;
    let section = "";
    for (const line of root.text(childPath(childPath(root.path, name), "entry_points.txt")).split("\n")) {
      section = /^\s*\[(.*)\]/.exec(line)?.[1] ?? section;
      const module = section === group ? /^[^#;]*=\s*([\w.]+)/.exec(line)?.[1] : undefined;
      if (module !== undefined) modules.push(module);
    }
  }
  return modules;
}
