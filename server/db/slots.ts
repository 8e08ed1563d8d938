// How a key holds its stored results: in a short list, or once there are more, in a small hash table of lists.

/** What a slot belongs to. */
interface Owner {
  readonly bucket: number;
}

/** One stored result, or a table of them. */
export interface Slot {
  readonly recipe: Owner;
  next: Slot | null;
}

interface Holder {
  slots: Slot | null;
}

const BUCKETS = 16;
const LONGEST_LIST = 3;

let recipes = 0;

/** Queries that are declared together mostly share their keys, so consecutive numbers spread them well. */
export function nextBucket(): number {
  return recipes++ % BUCKETS;
}

const TABLE: Owner = { bucket: 0 };

const NO_HEADS = Array.from({ length: BUCKETS }, (): Slot | null => null);

class SlotTable implements Slot {
  readonly recipe = TABLE;
  readonly next = null;

  readonly heads = NO_HEADS.slice();

  add(slot: Slot): void {
    const { bucket } = slot.recipe;
    slot.next = this.heads[bucket];
    this.heads[bucket] = slot;
  }
}

function isTable(slot: Slot): slot is SlotTable {
  return slot.recipe === TABLE;
}

export function findSlot(key: Holder, recipe: Owner): Slot | null {
  let slot = key.slots;
  if (slot === null || slot.recipe === recipe) return slot;
  slot = isTable(slot) ? slot.heads[recipe.bucket] : slot.next;
  while (slot !== null && slot.recipe !== recipe) slot = slot.next;
  return slot;
}

export function slotsOf(key: Holder): readonly Slot[] {
  const slots: Slot[] = [];
  for (const head of key.slots !== null && isTable(key.slots) ? key.slots.heads : [key.slots])
    for (let slot = head; slot !== null; slot = slot.next) slots.push(slot);
  return slots;
}

export function addSlot(key: Holder, slot: Slot): void {
  const first = key.slots;
  if (first !== null && isTable(first)) {
    first.add(slot);
    return;
  }
  slot.next = first;
  let length = 0;
  for (let each = first; each !== null; each = each.next) length++;
  if (length < LONGEST_LIST) {
    key.slots = slot;
    return;
  }
  const table = new SlotTable();
  for (let each: Slot | null = slot; each !== null; ) {
    const next: Slot | null = each.next;
    table.add(each);
    each = next;
  }
  key.slots = table;
}
