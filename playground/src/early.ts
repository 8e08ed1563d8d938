// Runs before the page is drawn: starts the engine loading beside the editor, and sets the theme.

import { applyTheme, chosenTheme } from "./ui/theme.js";

const early: NonNullable<typeof earlyWorker> = { worker: new Worker(LOADER_URL), failure: null };
early.worker.addEventListener("error", (event) => {
  early.failure = event.message ?? "its script could not be loaded";
});
globalThis.earlyWorker = early;
applyTheme(chosenTheme());
