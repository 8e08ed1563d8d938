// Starting Chromium, and writing links to the playground. The benchmark uses these too.

import { deflateSync } from "node:zlib";
import { chromium } from "playwright-core";
import { which } from "../editors/support/programs.mjs";

export function findChromium() {
  return process.env.CHROMIUM ?? ["chromium", "chromium-browser", "google-chrome"].map(which).find(Boolean);
}

export function launchChromium() {
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
}

/** Written apart from the playground's own code, so that links which people have kept are known to open. */
export function fragmentOf(files, rest = {}) {
  const project = { files: Object.entries(files).map(([name, text]) => ({ name, text })), ...rest };
  return `#v1.${deflateSync(JSON.stringify(project)).toString("base64url")}`;
}
