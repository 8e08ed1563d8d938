// Lets a worker read its messages after each test. Vitest fails the run when a reply lies unread for a minute,
// which a long file of synchronous tests would cause on a slow machine or under coverage.

import { setImmediate } from "node:timers/promises";
import { afterEach } from "vitest";

afterEach(() => setImmediate());
