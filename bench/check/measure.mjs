// Times the checkers on one project.

import { execFileSync } from "node:child_process";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { PACKAGES, TYTO } from "./setup.mjs";

const USAGE = fileURLToPath(new URL("usage.py", import.meta.url));

/** Null if it takes too long. A checker that breaks down gives no figure at all. */
export function timed(command, { name, folder, cache, timeout }) {
  const env = {
    ...Object.fromEntries(Object.entries(process.env).filter(([variable]) => !/^TY(?:TO)?_/.test(variable))),
    XDG_CACHE_HOME: cache,
    VIRTUAL_ENV: join(folder, ".venv"),
    // Loading extra certificates slows every start of Node.
    NODE_EXTRA_CA_CERTS: undefined,
  };
  const usage = JSON.parse(execFileSync("python3", [USAGE, String(timeout), ...command, name], { cwd: folder, env }));
  const hasFinished = usage?.status === 0 || (usage?.status === 1 && /error|warning|diagnostic/i.test(usage.ending));
  if (usage !== null && !hasFinished)
    throw new Error(`\`${command.join(" ")}\` ended with ${usage.status} on ${name}:\n${usage.ending}`);
  return usage;
}

/** Puts a statement before the middle one of the file's `return self...` lines. */
function withEditedMethod(text) {
  const places = [...text.matchAll(/^ {8}return self/gm)];
  if (places.length === 0) throw new Error("The file to edit has no method that returns something of `self`");
  const { index } = places[places.length >> 1];
  return `${text.slice(0, index)}        print("edited")\n${text.slice(index)}`;
}

function round(project, peers) {
  const cold = (command) => {
    rmSync(project.cache, { recursive: true, force: true });
    return timed(command, project);
  };
  // A peer that breaks down on one package should not cost the figures of all the others.
  const ofPeer = (command) => {
    try {
      return cold(command);
    } catch (error) {
      console.error(error.message.split("\n", 1)[0]);
      return null;
    }
  };
  const results = Object.fromEntries(peers.map(({ name, check }) => [name, ofPeer(check)]));
  results.tyto = cold(TYTO);
  results.cached = timed(TYTO, project);
  const path = join(project.folder, project.name, PACKAGES[project.name]);
  const text = readFileSync(path, "utf8");
  writeFileSync(path, withEditedMethod(text));
  results.edited = timed(TYTO, project);
  writeFileSync(path, text);
  return results;
}

/** The checkers take turns, so that a slow spell of the machine hits them all. Each keeps its fastest run. */
export function measure(project, peers, runs) {
  const best = {};
  for (let run = 0; run < runs; run++) {
    const remaining = peers.filter(({ name }) => best[name] !== null);
    for (const [name, usage] of Object.entries(round(project, remaining)))
      if (!best[name] || (usage !== null && usage.seconds < best[name].seconds)) best[name] = usage;
  }
  return best;
}
