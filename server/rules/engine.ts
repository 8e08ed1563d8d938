// Starts the checker in a thread.

import { FRAMEWORKS } from "../frameworks/index.js";
import { startInference } from "../infer/index.js";

/** Every entry point that checks code or answers an editor calls this first. */
export function startEngine(): void {
  startInference(FRAMEWORKS);
}
