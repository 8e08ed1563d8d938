// The playground: Tyto's language server and an editor in one browser tab, with no back end.
//
// `host` gives the server's code what it takes from Node, `engine` runs it, `editor` is its client, `state` is what is
// saved and shared, and `ui` is the rest of the page.

import { Playground } from "./playground.js";

const playground = new Playground();
addEventListener("hashchange", () => playground.arrive());
void playground.arrive();
