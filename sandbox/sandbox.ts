import { consolePage } from '#lib/accounts/sign-in/page.js';
import type { Environment } from '#lib/base/core/config.js';
import { type Services, startContext } from '#lib/base/core/context.js';
import type { Dialect } from '#lib/base/core/dialect.js';
import { errorFields, type Log } from '#lib/base/core/ports.js';
import { unavailable } from '#lib/base/core/problem.js';
import { httpHandler } from '#lib/base/http/router.js';
import { type AccountOptions, LocalAccount } from './aws/account.js';
import { startKafkaSource } from './aws/kafka-source.js';
import { ROOT_KEY_SECRET } from './aws/stand-ins.js';
import { challengeRoute } from './challenge-route.js';
import { openDataDirectory } from './data-directory.js';
import { demoEndpoints } from './demo/platform.js';
import { type GatewayOptions, startGateways } from './gateways.js';
import { DEMO_MERCHANT_ID, introduce, setUpMerchants } from './merchants.js';
import { type Controls, controlRoutes } from './routes.js';
import { problemResponse, serve } from './runtime/api-gateway.js';
import { Clock } from './runtime/clock.js';
import type { Invoke } from './runtime/handlers.js';
import { QuietDays } from './runtime/quiet-days.js';
import { Timeline } from './runtime/timeline.js';
import { logoRoute } from './season/letterhead.js';
import { seasonRoute } from './season/season.js';
import { FaultQueue } from './simulators/faults.js';
import { listen } from './simulators/listen.js';
import type { Endpoint } from './simulators/simulator.js';
import { HOSTED_FIELDS_INTEGRITY } from './simulators/spreedly/browser/libraries.js';

export interface SandboxOptions
  extends Pick<AccountOptions, 'intercept' | 'restored'>,
    Pick<GatewayOptions, 'readings'> {
  port?: number;
  /** Without it everything lives in memory. */
  dataDirectory?: string;
  startAt?: number;
  /** The clock moves only when told to. */
  frozen?: boolean;
  sportspayUrls?: string[];
  sportspayDialect?: Dialect;
  spreedlyUrl?: string;
  /** Overrides the functions' environment. */
  environment?: Environment;
  log: Log;
  metric?: Services['metric'];
}

export interface Sandbox extends Controls {
  url: string;
  apiKey: string;
  merchantId: string;
  now: () => number;
  close(): Promise<void>;
}

const TICK_MS = 200;
const CONTROL_TIME_MS = 60_000;

export async function startSandbox(options: SandboxOptions): Promise<Sandbox> {
  const { log, metric = () => undefined, intercept, readings } = options;
  let route: Endpoint = () => Promise.resolve(problemResponse(unavailable('starting', 'The sandbox is starting.')));
  const front = await listen((request) => route(request), options.port);
  const data = openDataDirectory(options.dataDirectory);
  const clock = new Clock({ startAt: options.startAt, frozen: options.frozen, file: data.file('clock') });
  const { now } = clock;
  const faults = new FaultQueue();
  const gateways = await startGateways({ data, now, faults, readings });
  const { sportspay, spreedly } = gateways;
  const environment = {
    PUBLIC_URL: front.url,
    SPORTSPAY_URLS: (options.sportspayUrls ?? sportspay.origins).join(','),
    SPREEDLY_SCRIPT_INTEGRITY: HOSTED_FIELDS_INTEGRITY,
    SPORTSPAY_DIALECT: JSON.stringify(options.sportspayDialect ?? {}),
    SPREEDLY_URL: options.spreedlyUrl ?? spreedly.origin,
    ALLOW_LOOPBACK: 'true',
    MAIL_SENDER: 'payments@dues.example',
    ...options.environment,
  };
  const days = new QuietDays(now);
  const quietDays = (options.sportspayUrls ?? options.spreedlyUrl) === undefined ? days : undefined;
  const account = await LocalAccount.start({
    data,
    now,
    faults,
    log,
    metric,
    environment,
    intercept,
    quietDays,
    restored: options.restored,
  });
  const timeline = new Timeline(
    clock,
    [days.watch(sportspay), days.watch(spreedly), ...account.timed],
    account.idle,
    (target) => days.noteMove(target),
  );
  const controls = { timeline, faults, sportspay, spreedly, account, standIns: account.standIns };
  await setUpMerchants(account, gateways);
  route = frontDoor(controls);
  account.recover();
  const kafkaSource = startKafkaSource(account, log);

  const tick = (): void => void timeline.tick().catch((error) => log.error('A timer failed', errorFields(error)));
  const ticker = options.frozen ? undefined : setInterval(tick, TICK_MS);
  return {
    ...controls,
    url: front.url,
    apiKey: account.standIns.secret(ROOT_KEY_SECRET),
    merchantId: DEMO_MERCHANT_ID,
    now,
    async close() {
      clearInterval(ticker);
      await front.close();
      await kafkaSource.close();
      await account.close();
      await gateways.close();
      data.release();
    },
  };
}

/** Answers `/sandbox`, the demo and its own build of the console, and sends everything else to the functions. */
function frontDoor(controls: Controls): Endpoint {
  const { account } = controls;
  const apiKey = account.standIns.secret(ROOT_KEY_SECRET);
  const handleControl = httpHandler([
    ...controlRoutes(controls),
    challengeRoute(controls),
    ...demoEndpoints(apiKey, controls.timeline),
    seasonRoute(controls, apiKey),
    logoRoute,
    consolePage('console-sandbox.js'),
  ]);
  const invokeControl = ((_name, event) =>
    handleControl(startContext(account.services(), CONTROL_TIME_MS), event as never)) as Invoke;
  return async (request) => {
    const { pathname } = new URL(request.url);
    if (/^\/($|sandbox\/|(demo|console)(\/|$))/.test(pathname)) return serve(invokeControl, request);
    const response = await serve(account.invoke, request);
    const savedId =
      request.method !== 'GET' &&
      response.ok &&
      /^\/v1\/merchants\/([^/]+)(\/rotate-notification-url)?\/?$/.exec(pathname)?.[1];
    if (savedId) await introduce(account, controls, savedId);
    return response;
  };
}
