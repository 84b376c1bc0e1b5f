// Runs Spreedly's 3-D Secure lifecycle. Its callbacks only say when to ask Dues, whose answer alone ends the wait.

interface LifecycleEvent {
  finalize?: (transaction: object) => void;
}

declare const serializeBrowserInfo: (size: string, acceptHeader: string) => string;
declare const SpreedlyThreeDSLifecycle: new (options: object) => { start(): void; stop(): void };

type Step = 'check' | 'complete';

/** As in a payment. */
export interface NextAction {
  transactionToken: string;
  finalize?: object;
}

/** For a library that falls silent. */
const CHECK_MS = 15_000;
/** The challenge window's size, 250 by 400 or 390 by 300, goes by this. */
const WIDE_PX = 480;

/** Needs Spreedly's script. `acceptHeader` is that of the request for this page. */
export const browserInfo = (acceptHeader: string): string =>
  serializeBrowserInfo(window.innerWidth < WIDE_PX ? '01' : '02', acceptHeader);

/**
 * Uses the elements `three-ds-hidden` and `three-ds-challenge`. `report` passes a step on
 * to Dues and gives the payment's next action. This resolves once there is none.
 */
export function authenticate(
  { transactionToken }: NextAction,
  environmentKey: string,
  report: (step: Step) => Promise<NextAction | null>,
): Promise<void> {
  return new Promise((resolve) => {
    let isOver = false;
    const take = async (step: Step, event: LifecycleEvent = {}): Promise<void> => {
      if (isOver) return;
      const next = await report(step);
      if (next?.finalize) event.finalize?.(next.finalize);
      if (next !== null) return;
      isOver = true;
      clearInterval(timer);
      lifecycle.stop();
      resolve();
    };
    // Reports take turns, and one that is lost is made good by the next check.
    let turn = Promise.resolve();
    const on = (step: Step) => (event?: LifecycleEvent) => {
      turn = turn.then(() => take(step, event)).catch(() => undefined);
    };
    const timer = setInterval(on('check'), CHECK_MS);
    const lifecycle = new SpreedlyThreeDSLifecycle({
      transactionToken,
      environmentKey,
      hiddenIframeLocation: 'three-ds-hidden',
      challengeIframeLocation: 'three-ds-challenge',
      callbacks: {
        onChallenge: () => document.getElementById('three-ds-challenge')?.scrollIntoView({ block: 'nearest' }),
        onSuccess: on('check'),
        onError: on('check'),
        onTriggerCompletion: on('complete'),
        onFinalizationTimeout: on('complete'),
      },
    });
    lifecycle.start();
  });
}
