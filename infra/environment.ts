import { readDialect } from '#lib/base/core/dialect.js';
import { LANES } from '#lib/base/records/lanes.js';
import { queueUrlVariable } from '#lib/base/records/queues.js';
import { kafkaEnvironment } from './kafka.js';
import type { MailFeedback } from './mail.js';
import type { DuesProps } from './props.js';
import type { Resources } from './role.js';

const SPORTSPAY_URLS = {
  test: ['https://testgate.interpaypos.com/api'],
  live: ['https://svra.interpaypos.com:1443/', 'https://svrb.interpaypos.com:1443/'],
};

interface Deployment {
  name: string;
  url: string;
  resources: Resources;
  mail: MailFeedback | undefined;
}

/** The same for every function. It holds names and no secret; what a function can reach is up to its role. */
export function functionEnvironment(
  props: DuesProps,
  { name, url, resources, mail }: Deployment,
): Record<string, string> {
  const { gateway = 'test', allowedOrigins = [], mailSender, mailPerSecond, eventRetentionDays } = props;
  return {
    POWERTOOLS_SERVICE_NAME: name,
    PUBLIC_URL: url,
    LIVE: String(gateway === 'live'),
    SPORTSPAY_URLS: SPORTSPAY_URLS[gateway].join(','),
    ...(props.spreedlyScript && {
      SPREEDLY_SCRIPT_VERSION: props.spreedlyScript.version,
      SPREEDLY_SCRIPT_INTEGRITY: props.spreedlyScript.integrity,
    }),
    ...(props.sportspayDialect !== undefined && {
      SPORTSPAY_DIALECT: JSON.stringify(readDialect(props.sportspayDialect)),
    }),
    SPREEDLY_URL: 'https://core.spreedly.com',
    TABLE_NAME: resources.table.tableName,
    ...(props.existingTable && { TABLE_IS_BROUGHT: 'true' }),
    KMS_KEY_ID: resources.key.keyArn,
    ROOT_KEY_SECRET: resources.rootKey.secretArn,
    EVENT_BUS_NAME: resources.bus.eventBusName,
    ...Object.fromEntries(LANES.map((lane) => [queueUrlVariable(lane), resources.lanes[lane].queue.queueUrl])),
    ...(allowedOrigins.length > 0 && { ALLOWED_ORIGINS: allowedOrigins.join(',') }),
    ...(mailSender !== undefined && { MAIL_SENDER: mailSender }),
    ...(mail && { MAIL_CONFIGURATION_SET: mail.configurationSetName }),
    ...(mailPerSecond !== undefined && { MAIL_PER_SECOND: String(mailPerSecond) }),
    ...(eventRetentionDays !== undefined && { EVENT_RETENTION_DAYS: String(eventRetentionDays) }),
    ...(props.kafka && kafkaEnvironment(props.kafka, name)),
  };
}
