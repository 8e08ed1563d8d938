// Installs Chromium for the playground's tests, unless there is one.

import { run, which } from "../editors/support/programs.mjs";
import { findChromium } from "./browser.mjs";

if (findChromium() === undefined) {
  if (process.getuid?.() !== 0 || !which("apt-get")) {
    console.error("The playground's tests need Chromium. Install it, or name it in CHROMIUM, and run again.");
    process.exit(1);
  }
  console.log("Installing chromium");
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  await run("apt-get", ["update"], { env });
  await run("apt-get", ["install", "-y", "--no-install-recommends", "chromium", "fonts-dejavu-core"], { env });
}
