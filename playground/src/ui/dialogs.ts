// Questions to the user, in modal dialogs. Escape, or a click outside, declines.

import { button, element, moveFocusByArrows } from "./dom.js";

function ask<T>(title: string, content: (answer: (value: T | null) => void) => HTMLElement): Promise<T | null> {
  return new Promise((resolve) => {
    const dialog = element("dialog", { ariaLabel: title });
    const answer = (value: T | null) => {
      dialog.close();
      dialog.remove();
      resolve(value);
    };
    dialog.append(element("div", {}, element("h2", {}, title), content(answer)));
    dialog.onclose = () => answer(null);
    dialog.onmousedown = ({ target }) => {
      if (target === dialog) answer(null);
    };
    document.body.append(dialog);
    dialog.showModal();
  });
}

export function choose<T extends { readonly label: string }>(title: string, options: readonly T[]): Promise<T | null> {
  return ask<T>(title, (answer) => {
    const menu = element(
      "div",
      { className: "menu" },
      ...options.map((each) => button(each.label, () => answer(each))),
    );
    moveFocusByArrows(menu, "ArrowUp", "ArrowDown");
    return menu;
  });
}

export function askName(
  title: string,
  value: string,
  faultOf: (name: string) => string | null,
): Promise<string | null> {
  return ask<string>(title, (answer) => {
    const input = element("input", {
      value,
      ariaLabel: "File name",
      placeholder: "pkg/util.py",
      autocapitalize: "none",
    });
    const fault = element("p", { role: "alert", className: "fault" });
    const form = element(
      "form",
      {},
      input,
      element("button", { className: "primary" }, "OK"),
      button("Cancel", () => answer(null)),
      fault,
    );
    input.spellcheck = false;
    input.onfocus = () => input.select();
    form.onsubmit = (event) => {
      event.preventDefault();
      fault.textContent = faultOf(input.value.trim());
      if (fault.textContent === "") answer(input.value.trim());
    };
    return form;
  });
}

/** For a browser that keeps its clipboard from the page. */
export async function offerToCopy(value: string): Promise<void> {
  await ask("Copy this text", (answer) => {
    const text = element("textarea", { value, readOnly: true, rows: 8, ariaLabel: "Text to copy" });
    text.onfocus = () => text.select();
    return element(
      "form",
      {},
      text,
      button("Close", () => answer(null)),
    );
  });
}
