// Starts the checker in a thread.

import { readFileSync } from "node:fs";
import { FRAMEWORKS } from "../frameworks/index.js";
import { startInference } from "../infer/index.js";
import { shippedPath } from "../project/files/bundled.js";
import { CHARACTER_NAMES_NAME } from "../project/files/pack-format.js";
import { provideCharacterNames } from "../syntax/character-names.js";

/** Every entry point that checks code or answers an editor calls this first. */
export function startEngine(): void {
  provideCharacterNames(() => readFileSync(shippedPath(CHARACTER_NAMES_NAME), "latin1"));
  startInference(FRAMEWORKS);
}
