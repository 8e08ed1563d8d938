// Capabilities that are registered while running, and registered again when their options change.

import type { Router } from "./router.js";

export class Registrations {
  private readonly current = new Map<string, { readonly id: string; readonly options: string }>();
  private count = 0;

  constructor(private readonly router: Router) {}

  /** Null options withdraw the registration. */
  set(method: string, registerOptions: object | null, onRefusal?: () => void): void {
    const options = JSON.stringify(registerOptions);
    const old = this.current.get(method);
    if (old?.options === options) return;
    this.current.delete(method);
    // The protocol has this misspelling.
    if (old !== undefined)
      void this.router.ask("client/unregisterCapability", { unregisterations: [{ id: old.id, method }] });
    if (registerOptions === null) return;
    const id = `tyto/${method}/${++this.count}`;
    this.current.set(method, { id, options });
    void this.router
      .ask("client/registerCapability", { registrations: [{ id, method, registerOptions }] })
      .then((answer) => answer === undefined && onRefusal?.());
  }
}
