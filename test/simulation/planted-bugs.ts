export interface PlantedBug {
  file: string;
  /** Must occur exactly once in the file. */
  find: string;
  replace: string;
  /** The check that must notice. */
  caughtBy: string;
}

export const PLANTED_BUGS: Record<string, PlantedBug> = {
  'resend-on-timeout': {
    file: 'lib/gateways/sportspay/connection.ts',
    find: "if (answer.kind !== 'not_sent') return answer;",
    replace: "if (answer.kind === 'reply') return answer;",
    caughtBy: 'double charge',
  },
};
