import { useEffect, useState } from 'preact/hooks';
import { get, withQuery } from './api.js';
import { store } from './store.js';
import type { Page } from './types.js';

const POLL_MS = 1_500;
const POLL_MS_MAX = 30_000;
const PAGE_SIZE = 25;
/** A filtered page can be short. This many are read for one press before the person is asked again. */
const REQUESTS_PER_PAGE = 8;

export interface Loaded<Value> {
  value?: Value;
  error?: unknown;
  isLoading: boolean;
}

/** Loads again after each change made here, and while the value is unsettled. What is on show stays until then. */
function useLoaded<Value>(
  name: string,
  load: () => Promise<Value>,
  isUnsettled?: (value: Value) => boolean,
  size = 0,
): Loaded<Value> {
  const [state, setState] = useState<{ name?: string; size?: number; value?: Value; error?: unknown }>({});
  useEffect(() => {
    let isWanted = true;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const run = (delayMs: number): void => {
      const later = (): void => void (timer = setTimeout(() => run(Math.min(delayMs * 1.5, POLL_MS_MAX)), delayMs));
      load().then(
        (value) => {
          if (!isWanted) return;
          setState({ name, size, value });
          if (isUnsettled?.(value)) later();
        },
        // A poll that fails must not take the page away from under an open dialog.
        (error: unknown) => isWanted && (delayMs === POLL_MS ? setState({ name, size, error }) : later()),
      );
    };
    run(POLL_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [name, size, store.revision]);
  return state.name === name ? { ...state, isLoading: state.size !== size } : { isLoading: true };
}

export function useGet<Value>(path: string, isUnsettled?: (value: Value) => boolean): Loaded<Value> {
  return useLoaded(path, () => get<Value>(path), isUnsettled);
}

export interface List<Row> extends Loaded<Page<Row>> {
  showMore: () => void;
}

async function readOn<Row>(path: string, earlier: Page<Row> | undefined): Promise<Page<Row>> {
  const data = [...(earlier?.data ?? [])];
  const wanted = data.length + PAGE_SIZE;
  let cursor = earlier?.nextCursor ?? undefined;
  for (let requests = 0; requests < REQUESTS_PER_PAGE && data.length < wanted; requests += 1) {
    const page = await get<Page<Row>>(withQuery(path, { limit: String(PAGE_SIZE), cursor }));
    data.push(...page.data);
    cursor = page.nextCursor ?? undefined;
    if (cursor === undefined) break;
  }
  return { data, nextCursor: cursor ?? null };
}

export function useList<Row>(path: string, isUnsettled?: (row: Row) => boolean): List<Row> {
  const [more, setMore] = useState<{ path: string; pages: number; after?: Page<Row> }>();
  const pages = more?.path === path ? more.pages : 1;
  const load = async (): Promise<Page<Row>> => {
    // A press reads one page on. Any other load starts again from the top, as far down as before.
    const after = more?.path === path ? more.after : undefined;
    if (more) more.after = undefined;
    let all = await readOn(path, after);
    for (let read = 1; !after && read < pages && all.nextCursor !== null; read += 1) all = await readOn(path, all);
    return all;
  };
  const loaded = useLoaded(path, load, ({ data }) => data.some((row) => isUnsettled?.(row)), pages);
  return { ...loaded, showMore: () => setMore({ path, pages: pages + 1, after: loaded.value }) };
}
