// Memoization, cut-off, durability, eviction, errors and cancellation.

import { describe, expect, test } from "vitest";
import { sameItems } from "../../server/db/equality.js";
import { Input } from "../../server/db/input.js";
import { Attachment, evictUnused, Query, TableQuery } from "../../server/db/query.js";
import { Cancelled, runtime } from "../../server/db/runtime.js";
import { Snapshot } from "../../server/db/snapshot.js";
import { executed, newKey } from "./graph.js";

function chain() {
  const text = new Input("ab");
  const length = new Query("length", () => text.get().length);
  const doubled = new Query("doubled", (key) => length.get(key) * 2);
  return { text, length, doubled, key: newKey() };
}

describe("memoization", () => {
  test("a query runs once for each key", () => {
    const { doubled, key } = chain();
    expect(executed(() => doubled.get(key))).toEqual(["doubled", "length"]);
    expect(executed(() => doubled.get(key))).toEqual([]);
    expect(executed(() => doubled.get(newKey()))).toEqual(["doubled", "length"]);
  });

  test("a changed input is seen, and an unrelated one costs nothing", () => {
    const { text, doubled, key } = chain();
    doubled.get(key);
    new Input(0).set(1);
    expect(executed(() => doubled.get(key))).toEqual([]);
    text.set("abc");
    expect(doubled.get(key)).toBe(6);
  });

  test("an equal result stops a change from spreading", () => {
    const { text, doubled, key } = chain();
    doubled.get(key);
    text.set("cd");
    expect(executed(() => doubled.get(key))).toEqual(["length"]);
  });

  test("an equal result keeps the old object", () => {
    const text = new Input("a b");
    const words = new Query("words", () => text.get().split(/ +/), { equals: sameItems });
    const key = newKey();
    const before = words.get(key);
    text.set("a   b");
    expect(words.get(key)).toBe(before);
  });

  test("a branch that is no longer taken is not run again", () => {
    const { text, length, key } = chain();
    const isOn = new Input(true);
    const guarded = new Query("guarded", (key) => (isOn.get() ? length.get(key) : null));
    guarded.get(key);
    isOn.set(false);
    text.set("longer");
    expect(executed(() => guarded.get(key))).toEqual(["guarded"]);
    expect(executed(() => expect(guarded.get(key)).toBeNull())).toEqual([]);
  });

  test("a table keeps a result for each argument", () => {
    const text = new Input("ab");
    const letter = new TableQuery("letter", (_key, index) => text.get()[index]);
    const key = newKey();
    expect(executed(() => [0, 1, 0, 1].map((index) => letter.get(key, index)))).toHaveLength(2);
    text.set("ax");
    expect([letter.get(key, 0), letter.get(key, 1)]).toEqual(["a", "x"]);
  });

  test("an attachment is made once", () => {
    const attachment = new Attachment(() => []);
    const key = newKey();
    expect(attachment.get(key)).toBe(attachment.get(key));
  });
});

describe("inputs", () => {
  test("setting the same value starts no revision", () => {
    const revision = runtime.revision;
    new Input(1).set(1);
    expect(runtime.revision).toBe(revision);
  });

  test("what is derived from durable inputs records no edge", () => {
    const stub = new Input("stub", true);
    const inner = new Query("inner", () => stub.get());
    const outer = new Query("outer", (key) => inner.get(key));
    const key = newKey();
    outer.get(key);
    expect([key.slots.reads, key.slots.next.reads]).toEqual([null, null]);
    expect(() => stub.set("other")).toThrow("durable");
  });

  test("a query cannot set an input", () => {
    const input = new Input(0);
    expect(() => new Query("setter", () => input.set(1)).get(newKey())).toThrow("while a query runs");
  });
});

describe("eviction", () => {
  test("an evicted result is computed again on demand", () => {
    const { length, key } = chain();
    length.get(key);
    length.evict(key);
    expect(executed(() => expect(length.get(key)).toBe(2))).toEqual(["length"]);
  });

  test("a reader still sees changes through an evicted result", () => {
    const { text, length, doubled, key } = chain();
    doubled.get(key);
    length.evict(key);
    text.set("abcd");
    expect(doubled.get(key)).toBe(8);
  });
});

describe("errors", () => {
  test("a query that catches an error follows its cause in both directions", () => {
    const isBroken = new Input(false);
    const risky = new Query("risky", () => {
      if (isBroken.get()) throw new Error("broken");
      return "fine";
    });
    const careful = new Query("careful", (key) => {
      try {
        return risky.get(key);
      } catch {
        return "caught";
      }
    });
    const key = newKey();
    expect(careful.get(key)).toBe("fine");
    isBroken.set(true);
    expect(careful.get(key)).toBe("caught");
    isBroken.set(false);
    expect(careful.get(key)).toBe("fine");
  });

  test("a stack overflow leaves every query usable", () => {
    const keys = Array.from({ length: 50_000 }, (_, index) => ({ slots: null, index }));
    const depth = new Query("depth", ({ index }) => (index === 0 ? 0 : depth.get(keys[index - 1]) + 1));
    expect(() => depth.get(keys.at(-1))).toThrow(RangeError);
    expect(keys.every((key) => depth.get(key) === key.index)).toBe(true);
  });
});

describe("snapshots", () => {
  test("a snapshot refuses to run after an edit", () => {
    const snapshot = new Snapshot();
    new Input(0).set(1);
    expect(() => snapshot.run(() => 1)).toThrow(Cancelled);
  });

  test("cancellation keeps finished results and drops the rest", () => {
    const first = new Query("first", () => 1);
    const second = new Query("second", () => 2);
    const sum = new Query("sum", (key) => first.get(key) + second.get(key));
    const key = newKey();
    let polls = 0;
    expect(() => new Snapshot(() => ++polls === 3).run(() => sum.get(key))).toThrow(Cancelled);
    expect(runtime.frame.depth).toBe(0);
    expect(executed(() => expect(sum.get(key)).toBe(3))).toEqual(["sum", "second"]);
  });
});

test("a result that has long gone unused is freed, and one in use is kept", () => {
  const [steady, edited] = [new Input(1), new Input(0)];
  const key = newKey();
  let runs = 0;
  const counting = () => steady.get() + runs++;
  const [forgotten, wanted] = [new Query("forgotten", counting), new Query("wanted", counting)];
  const [before, kept] = [forgotten.get(key), wanted.get(key)];
  for (let edit = 1; edit <= 100; edit++) edited.set(edit);
  wanted.get(key);
  evictUnused(key);
  expect(wanted.get(key)).toBe(kept);
  expect(forgotten.get(key)).not.toBe(before);
});
