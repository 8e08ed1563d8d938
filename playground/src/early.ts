// Runs before the page is drawn: starts the engine loading beside the editor, and sets the theme.

import { launch } from "./engine/launch.js";
import { applyTheme, chosenTheme } from "./ui/theme.js";

globalThis.earlyLaunch = launch();
applyTheme(chosenTheme());
