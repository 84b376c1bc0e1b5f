declare module 'dynalite' {
  import type { Server } from 'node:http';

  export default function dynalite(options: { path?: string; createTableMs?: number }): Server;
}

declare module 'dynalite/db/index.js' {
  export interface LevelIterator {
    close(): Promise<void>;
  }
  const stores: {
    create: (options: object) => { db: Record<'keys' | 'values', (range: object) => LevelIterator> };
  };
  export default stores;
}
