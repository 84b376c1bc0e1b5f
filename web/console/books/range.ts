export type Range = Record<'from' | 'to', string | undefined>;
