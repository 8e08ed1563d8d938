// Fails if an import in `server/`, or in the folder that is named, goes against the order of layers and tiers.

import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";

/** Each imports only those before it. Two in one row may not import each other. */
const LAYERS = [
  ["limits.ts"],
  ["syntax"],
  ["db"],
  ["project"],
  ["binder"],
  ["types"],
  ["infer"],
  ["frameworks"],
  ["rules"],
  ["batch", "ide"],
  ["lsp", "cli"],
];
/** The same inside `infer`, whose two files at the top put the tiers together. */
const TIERS = ["machinery", "declared", "values", "code", "start.ts", "index.ts"];
const FACADE = "infer/index.ts";

const rankOf = (layer) => LAYERS.findIndex((peers) => peers.includes(layer));

function faultOfImport(file, specifier) {
  const [layer, tier] = file.split("/");
  if (!specifier.startsWith("."))
    return specifier.startsWith("vscode-") && layer !== "lsp" ? "only `lsp` knows the protocol" : null;
  const target = posix.join(posix.dirname(file), specifier).replace(/\.js$/, ".ts");
  const [targetLayer, targetTier] = target.split("/");
  if (targetLayer !== layer) {
    if (rankOf(targetLayer) >= rankOf(layer)) return `\`${targetLayer}\` does not come before \`${layer}\``;
    return targetLayer === "infer" && target !== FACADE ? `use the facade, ${FACADE}` : null;
  }
  const goesUp = layer === "infer" && TIERS.indexOf(targetTier) > TIERS.indexOf(tier);
  return goesUp ? `the tier \`${targetTier}\` comes after \`${tier}\`: move the code, or use \`ask\`` : null;
}

function faultsOf(file, text) {
  const [layer, tier] = file.split("/");
  if (rankOf(layer) < 0) return [`${file} is in no layer`];
  if (layer === "infer" && !TIERS.includes(tier)) return [`${file} is in no tier`];
  const faults = [];
  for (const [, specifier] of text.matchAll(/(?:from |import |import\(|require\()"([^"]+)"/g)) {
    const fault = faultOfImport(file, specifier);
    if (fault !== null) faults.push(`${file} must not import ${specifier}: ${fault}`);
  }
  for (const [, specifier] of text.matchAll(/^import "([^"]+)"/gm))
    faults.push(`${file} must not import ${specifier} for its side effect: hand the implementation over in a call`);
  return faults;
}

const root = process.argv[2] ?? "server";
const faults = readdirSync(root, { recursive: true })
  .filter((name) => name.endsWith(".ts"))
  .flatMap((name) => faultsOf(name.replaceAll("\\", "/"), readFileSync(join(root, name), "utf8")));
console.log(faults.length === 0 ? "Imports follow the layers and tiers" : faults.join("\n"));
process.exitCode = faults.length === 0 ? 0 : 1;
