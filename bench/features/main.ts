// Runs the measurements that are named on the command line.

import { parseArgs } from "node:util";
import { compareImports, compareRanking } from "./completions.js";
import { compareDefinitions } from "./definitions.js";
import { tryEdits } from "./edits.js";
import { Subject } from "./subject.js";
import { sweep } from "./sweep.js";

const MEASUREMENTS = {
  sweep,
  edits: tryEdits,
  definition: compareDefinitions,
  ranking: compareRanking,
  imports: compareImports,
};

async function main() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      count: { type: "string" },
      peer: { type: "string", multiple: true, default: [] },
      show: { type: "boolean", default: false },
    },
  });
  const [folder, ...names] = positionals;
  if (names.length === 0 || !names.every((name) => name in MEASUREMENTS))
    throw new Error(`Name a project's folder, then any of: ${Object.keys(MEASUREMENTS).join(", ")}`);
  for (const name of names) {
    const count = values.count === undefined ? undefined : Number(values.count);
    await MEASUREMENTS[name](
      new Subject(folder, values.show),
      count,
      new Map(values.peer.map((each) => each.split(/=(.*)/, 2))),
    );
  }
}

main();
