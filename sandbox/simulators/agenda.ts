/** Things to do, each at one time. Thousands can share one, such as a nightly run, so they are grouped by time. */
export class Agenda<Item> {
  readonly #timeOf = new Map<Item, number>();
  readonly #itemsAt = new Map<number, Set<Item>>();
  readonly #times: number[] = [];

  /** Adds or moves an item; `undefined` takes it off. */
  set(item: Item, at: number | undefined): void {
    const old = this.#timeOf.get(item);
    if (old === at) return;
    if (old !== undefined) this.#remove(item, old);
    if (at === undefined) return;
    this.#timeOf.set(item, at);
    const items = this.#itemsAt.get(at);
    if (items !== undefined) {
      items.add(item);
      return;
    }
    this.#itemsAt.set(at, new Set([item]));
    this.#times.splice(this.#times.findLastIndex((time) => time < at) + 1, 0, at);
  }

  get nextAt(): number | undefined {
    return this.#times[0];
  }

  /** Takes off and yields what is due, earliest first, including what is added on the way. */
  *takeDue(now: number): Generator<{ item: Item; at: number }> {
    for (let at = this.nextAt; at !== undefined && at <= now; at = this.nextAt) {
      for (const item of this.#itemsAt.get(at) ?? []) {
        this.#remove(item, at);
        yield { item, at };
      }
    }
  }

  #remove(item: Item, at: number): void {
    this.#timeOf.delete(item);
    const items = this.#itemsAt.get(at);
    items?.delete(item);
    if (items?.size !== 0) return;
    this.#itemsAt.delete(at);
    this.#times.splice(this.#times.indexOf(at), 1);
  }
}
