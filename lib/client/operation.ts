export interface RequestOptions {
  /** The default is a new one for each call. Pass your own to make a repeat safe after your process restarts. */
  idempotencyKey?: string;
  signal?: AbortSignal;
  /** For each try. */
  timeoutMs?: number;
  maxRetries?: number;
}

export type NoInput = Record<string, never>;

export interface Page<Entry> {
  data: Entry[];
  /** Null on the last page. A filtered page can be short and not be the last. */
  nextCursor: string | null;
}

/** Await it for one page, or loop over it with `for await` for the entries of every page. */
export type Pages<Entry> = Promise<Page<Entry>> & AsyncIterable<Entry>;

export interface OperationSpec {
  method: string;
  path: string;
  /** The fields of the input that go in the query. The rest is the body. */
  query?: string[];
  /** The content type of the file that it takes. */
  upload?: string;
  reply?: 'pages' | 'file';
}
