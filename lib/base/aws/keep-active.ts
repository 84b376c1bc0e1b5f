/** The event of a call whose only purpose is that Lambda sees one. */
export const KEEP_ACTIVE = { keepActive: true };

export const isKeepActive = (event: unknown): boolean =>
  typeof event === 'object' && event !== null && 'keepActive' in event;
