// Making elements. Text is always appended as text.

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<HTMLElementTagNameMap[K]> = {},
  ...children: readonly (Node | string)[]
): HTMLElementTagNameMap[K] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(
  label: string,
  onclick: () => void,
  properties: Partial<HTMLButtonElement> = {},
): HTMLButtonElement {
  return element("button", { type: "button", onclick, ...properties }, ...withCode(label));
}

export function byId<E extends HTMLElement>(id: string, kind: new () => E): E {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`The page has no element ${id}`);
}

/** A message, with what it has in backticks set as code. */
export function withCode(message: string): (Node | string)[] {
  return message.split(/`([^`\n]+)`/).map((part, index) => (index % 2 === 0 ? part : element("code", {}, part)));
}

/** The arrow keys move the focus among the buttons inside. */
export function moveFocusByArrows(container: HTMLElement, back: string, forward: string): void {
  container.addEventListener("keydown", (event) => {
    if (event.key !== back && event.key !== forward) return;
    const buttons = [...container.querySelectorAll("button")];
    const index = buttons.findIndex((each) => each.matches(":focus")) + (event.key === back ? -1 : 1);
    buttons.at(index % buttons.length)?.focus();
    event.preventDefault();
  });
}
