// Installs Chromium for the playground's tests, unless there is one.

import { installSystemPackages } from "../editors/support/programs.mjs";
import { findChromium } from "./browser.mjs";

if (findChromium() === undefined) await installSystemPackages(["chromium", "fonts-dejavu-core"]);
