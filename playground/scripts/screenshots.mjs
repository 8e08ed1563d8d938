// Takes pictures of the built site in both themes, on a desktop and on a phone.
//
//   node playground/scripts/screenshots.mjs FOLDER

import { join } from "node:path";
import { launchChromium } from "../../test/playground/browser.mjs";
import { serveSite } from "./site.mjs";

const SCREENS = { desktop: { width: 1180, height: 600 }, phone: { width: 360, height: 740 } };

const [browser, { server, url }] = await Promise.all([launchChromium(), serveSite(0)]);
for (const [screen, viewport] of Object.entries(SCREENS)) {
  for (const colorScheme of ["light", "dark"]) {
    const page = await browser.newPage({ viewport, colorScheme, deviceScaleFactor: 1.5 });
    await page.goto(url);
    await page.locator('#problems[aria-busy="false"]').waitFor();
    await page.screenshot({ path: join(process.argv[2] ?? ".", `playground-${screen}-${colorScheme}.png`) });
  }
}
await browser.close();
server.close();
