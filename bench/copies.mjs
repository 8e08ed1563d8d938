// How time and memory grow with a repository: one copy of Django beside ten in one project.
//
//   node bench/copies.mjs

import { cpSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { timed } from "./check/measure.mjs";
import { makeProject, TYTO } from "./check/setup.mjs";

/** Each copy gets a name of its own, so that it imports itself and not the first. */
function addCopy(source, target, name) {
  cpSync(source, target, { recursive: true, filter: (path) => !/\.(?:mo|po)$/.test(path) });
  for (const file of readdirSync(target, { recursive: true }).filter((each) => each.endsWith(".py"))) {
    const path = join(target, file);
    writeFileSync(path, readFileSync(path, "utf8").replace(/^(\s*(?:from|import) )django\b/gm, `$1${name}`));
  }
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "tyto-bench-")));
try {
  const folder = join(scratch, "project");
  makeProject("django", folder);
  const [one, ten] = [1, 10].map((count) => {
    for (let copy = count === 1 ? 0 : 1; copy < count; copy++)
      addCopy(join(folder, "django"), join(folder, "src", `django${copy}`), `django${copy}`);
    return timed(TYTO, { name: "src", folder, cache: join(scratch, `cache-${count}`), timeout: 900 });
  });
  const row = (measure) => ({ one: one[measure], ten: ten[measure], ratio: ten[measure] / one[measure] });
  console.table({ seconds: row("seconds"), megabytes: row("megabytes") });
} finally {
  rmSync(scratch, { recursive: true });
}
