import { run as acknowledger } from '#functions/acknowledger.js';
import { run as api } from '#functions/api.js';
import { run as charger } from '#functions/charger.js';
import { run as dailyFollowUps } from '#functions/daily-follow-ups.js';
import { run as dailyReconciliation } from '#functions/daily-reconciliation.js';
import { run as follower } from '#functions/follower.js';
import { run as kafkaCopier } from '#functions/kafka-copier.js';
import { run as kafkaReader } from '#functions/kafka-reader.js';
import { run as mailer } from '#functions/mailer.js';
import { run as notificationConsumer } from '#functions/notification-consumer.js';
import { run as notificationReceiver } from '#functions/notification-receiver.js';
import { run as pages } from '#functions/pages.js';
import { run as publisher } from '#functions/publisher.js';
import { run as reconciler } from '#functions/reconciler.js';
import { run as sweeper } from '#functions/sweeper.js';
import { run as webhookRetrier } from '#functions/webhook-retrier.js';
import { run as webhookSender } from '#functions/webhook-sender.js';
import { run as worker } from '#functions/worker.js';
import type { FunctionName } from '#infra/functions.js';
import type { Handler } from '#lib/base/core/context.js';

export const HANDLERS: Record<FunctionName, Handler<never, unknown>> = {
  acknowledger,
  api,
  charger,
  'daily-follow-ups': dailyFollowUps,
  'daily-reconciliation': dailyReconciliation,
  follower,
  'kafka-copier': kafkaCopier,
  mailer,
  'kafka-reader': kafkaReader,
  'notification-consumer': notificationConsumer,
  'notification-receiver': notificationReceiver,
  pages,
  publisher,
  reconciler,
  sweeper,
  'webhook-retrier': webhookRetrier,
  'webhook-sender': webhookSender,
  worker,
};

/** Calls a function as Lambda would. */
export type Invoke = <Result>(name: FunctionName, event: unknown) => Promise<Result>;
