// Collects the licences of the libraries that went into a bundle, which have to ship with it.

import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const UNICODE_NOTICE =
  "The names of characters are from the Unicode Character Database: Copyright Unicode, Inc., under the terms at https://www.unicode.org/license.txt\n";

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((each) => /^(MIT-)?licen[cs]e/i.test(each));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
}

/** `metafile` is esbuild's account of a build that ran in `workingFolder`. `others` are further notices. */
export function writeNotices(metafile, workingFolder, outputFolder, others = []) {
  const folders = Object.keys(metafile.inputs).map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]);
  const notices = [...new Set(folders)].filter(Boolean).map((folder) => noticeOf(join(workingFolder, folder)));
  writeFileSync(join(outputFolder, "THIRD-PARTY-NOTICES.txt"), [...notices.sort(), ...others].join("\n\n"));
}

/** For a build that ships the table of characters' names. */
export function characterNameNotices(root) {
  return [noticeOf(join(root, "node_modules/unicode-name")), UNICODE_NOTICE];
}
