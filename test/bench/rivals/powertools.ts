// The handler that a team would write instead. It shares Dues's routing, validation, auth, gateway code and SDK
// options, so the two differ only in how they store. It writes to no index, although a real one would need a list.
import { IdempotencyConfig, makeIdempotent } from '@aws-lambda-powertools/idempotency';
import { DynamoDBPersistenceLayer } from '@aws-lambda-powertools/idempotency/dynamodb';
import { DynamoDBClient, PutItemCommand } from '@aws-sdk/client-dynamodb';
import { authenticate } from '#lib/accounts/keys/authenticate.js';
import { withCors } from '#lib/accounts/keys/cors.js';
import { declineLimitOf } from '#lib/accounts/keys/decline-limit.js';
import { checkCurrency, gatewayOf } from '#lib/accounts/merchants/gateways.js';
import { merchantRoute } from '#lib/accounts/merchants/merchant-route.js';
import { connectToAws } from '#lib/base/aws/connect.js';
import { lambda } from '#lib/base/aws/lambda.js';
import { apiEndpoint } from '#lib/base/http/api.js';
import { created } from '#lib/base/http/route.js';
import { httpHandler } from '#lib/base/http/router.js';
import { storeCard } from '#lib/cards/saved/card-token.js';
import { feesOf } from '#lib/gateways/fees.js';
import { invoiceFor } from '#lib/gateways/sportspay/formats.js';
import { extrasProblem } from '#lib/payments/fees/fees.js';
import { checkOptions } from '#lib/payments/options.js';
import { paymentRoutes } from '#lib/payments/routes.js';
import { referenceFor } from '#lib/payments/state.js';

const TableName = process.env.TABLE_NAME;
const dynamo = connectToAws('dynamodb', DynamoDBClient);
const config = new IdempotencyConfig({ eventKeyJmesPath: 'id', payloadValidationJmesPath: 'body' });
const persistenceStore = new DynamoDBPersistenceLayer({
  tableName: TableName,
  keyAttr: 'pk',
  awsSdkV3Client: dynamo,
  // The table has a sort key. Each request still gets an item under a key of its own.
  sortKeyAttr: 'sk',
});

const charge = makeIdempotent(
  async ({ id, body: { amount, customer, description, source } }, ctx, merchant) => {
    const { currency, vault } = merchant;
    const terms = { amount, currency, customer, description, reference: referenceFor(id, 0), invoice: invoiceFor(id) };
    const operation = { ...terms, kind: 'sale', token: source.oneTimeToken, saveCard: true };
    const { kind, held, transactionId, authorizationCode } = await gatewayOf(ctx, merchant, 'sportspay').send(
      operation,
    );
    if (kind !== 'approved') throw new Error(`The gateway's answer was ${kind}`);

    const { card, sealedToken } = storeCard(vault, held);
    const payment = { id, ...terms, status: 'succeeded', card, transactionId, authorizationCode, createdAt: ctx.now() };
    const Item = { pk: { S: id }, sk: { S: '-' }, state: { S: JSON.stringify({ ...payment, sealedToken }) } };
    await dynamo.send(new PutItemCommand({ TableName, Item }));
    // A queue that nothing reads here, so that Dues's own backlog stays its own.
    await ctx.queues.send('kafka', [JSON.stringify({ type: 'payment.succeeded', data: payment })]);
    return payment;
  },
  { persistenceStore, config },
);

const ours = paymentRoutes.find(({ operation }) => operation === 'createPayment');
const route = merchantRoute({ ...ours, path: '/payments' }, async ({ ctx, caller, merchant, body, idSeed }) => {
  await declineLimitOf(ctx, caller, merchant).check();
  checkOptions('sportspay', body);
  checkCurrency(merchant, 'sportspay', body.currency);
  const problem = extrasProblem(body.amount, feesOf(merchant, body), body.reporting);
  if (problem) throw problem;
  return created(await charge({ id: merchant.vault.id('pay', idSeed), body }, ctx, merchant));
});
const run = lambda(httpHandler([apiEndpoint(route, authenticate)], { around: withCors }));

export function handler(event, context) {
  config.registerLambdaContext(context);
  return run(event, context);
}
