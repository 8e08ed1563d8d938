// The one line in which the page tells the user something.

import { button, byId, element, withCode } from "./dom.js";

const NEWS_MS = 4000;

const bar = byId("notice", HTMLElement);
let timer: number | undefined;

export function clearNotice(): void {
  clearTimeout(timer);
  bar.replaceChildren();
}

/** It stays until it is dismissed. */
export function warn(message: string, remedy?: { readonly label: string; run(): void }): void {
  clearNotice();
  bar.className = "warning";
  bar.append(element("span", {}, ...withCode(message)));
  if (remedy !== undefined)
    bar.append(
      button(remedy.label, () => {
        clearNotice();
        remedy.run();
      }),
    );
  bar.append(button("Dismiss", clearNotice));
}

export function tell(message: string): void {
  clearNotice();
  bar.className = "news";
  bar.append(element("span", {}, message));
  timer = window.setTimeout(clearNotice, NEWS_MS);
}
