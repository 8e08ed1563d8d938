// Fails if a layer of `server/` imports from one that comes after it.

import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";

/** `lsp` and `cli` share a rank, so neither may import the other. */
const RANKS = { syntax: 0, db: 1, project: 2, binder: 3, types: 4, infer: 5, rules: 6, ide: 7, lsp: 8, cli: 8 };

const faults = [];
for (const name of readdirSync("server", { recursive: true }).filter((each) => each.endsWith(".ts"))) {
  const layer = name.split(sep)[0];
  for (const [, specifier] of readFileSync(join("server", name), "utf8").matchAll(
    /(?:from|import|require\() ?"([^"]+)"/g,
  )) {
    const target = specifier.startsWith(".")
      ? relative("server", join("server", dirname(name), specifier)).split(sep)[0]
      : null;
    const goesDown = target in RANKS && target !== layer && RANKS[target] >= RANKS[layer];
    const leaksProtocol = specifier.startsWith("vscode-") && layer !== "lsp";
    if (goesDown || leaksProtocol) faults.push(`server/${name} must not import ${specifier}`);
  }
}
console.log(faults.length === 0 ? "Imports follow the layers" : faults.join("\n"));
process.exitCode = faults.length === 0 ? 0 : 1;
