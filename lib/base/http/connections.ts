// A function has 1,024 file descriptors, for its logs and its AWS clients too. Idle connections count.
import { type buildConnector, Client } from 'undici';

interface Lent {
  origin: string;
  client: Client;
}

/** At most `limit` connections to all origins together. */
export class Connections {
  readonly #limit: number;
  readonly #connect: buildConnector.connector;
  /** The longest idle first. */
  readonly #idle: Lent[] = [];
  readonly #waiting = new Set<() => void>();
  #inUse = 0;

  constructor(limit: number, connect: buildConnector.connector) {
    this.#limit = limit;
    this.#connect = connect;
  }

  /** Gives nothing if no connection comes free within `patienceMs`. */
  async use<Result>(
    origin: string,
    patienceMs: number,
    act: (client: Client) => Promise<Result>,
  ): Promise<Result | undefined> {
    if (this.#inUse < this.#limit) this.#inUse += 1;
    else if (!(await this.#turn(patienceMs))) return undefined;
    const lent = this.#take(origin);
    try {
      return await act(lent.client);
    } finally {
      if (!lent.client.destroyed) this.#idle.push(lent);
      const [next] = this.#waiting;
      if (next) next();
      else this.#inUse -= 1;
    }
  }

  #take(origin: string): Lent {
    const at = this.#idle.findLastIndex((idle) => idle.origin === origin);
    const [kept] = at === -1 ? [] : this.#idle.splice(at, 1);
    if (kept) return kept;
    if (this.#inUse + this.#idle.length > this.#limit) void this.#idle.shift()?.client.destroy();
    return { origin, client: new Client(origin, { connect: this.#connect }) };
  }

  #turn(patienceMs: number): Promise<boolean> {
    return new Promise((resolve) => {
      const end = (hasTurn = true): void => {
        this.#waiting.delete(end);
        clearTimeout(timer);
        resolve(hasTurn);
      };
      const timer = setTimeout(end, patienceMs, false);
      this.#waiting.add(end);
    });
  }
}
