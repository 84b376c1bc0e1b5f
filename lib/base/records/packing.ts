// DynamoDB bills each KB of every write, and an event repeats most of its record. Packed, the two take about 1 KB.
import { deflateSync, inflateSync } from 'node:zlib';
import type { Item } from './table.js';

/** Text that packed records are likely to hold. Stored items depend on every byte of it, so it can never change. */
const DICTIONARY = Buffer.from(
  [
    '@gmail.com@hotmail.com@outlook.com"mastercard""spreedly""embedded""manual""declined""refund.succeeded"https://www.',
    '{"id":"pay_","currency":"CAD","invoice":"D","provider":"sportspay","saveCard":true,"merchantId":"","account":"",',
    '"attempts":[{"kind":"sale","amount":000,"fees":{},"reference":"P","status":"approved","createdAt":1,"sentAt":1,',
    '"paymentMethodId":"pm_","fingerprint":"","card":{"brand":null,"last4":"","expiryMonth":null,"expiryYear":null},',
    '"status":"succeeded","refundedAmount":0,"refundableAmount":000,"disputedAmount":0,"cardStopped":false,',
    '"recoveredAmount":0,"nextAction":null,"authentication":null,"breakdown":',
    '"metadata":{},"program":null,"participant":null,"reporting":null,"provider":"sportspay","card":',
    '"checkoutId":null,"planId":null,"instalmentId":null,"decline":null,"attempts":[{"kind":"sale","status":"succeeded",',
    '"decline":null,"note":null,"createdAt":"20","gatewayTransactionId":null,"authorizationCode":"","tries":[]}],',
    '"refunds":[],"disputes":[],"createdAt":"20","type":"payment.succeeded"}]}]"message":"Sale"',
    '{"merchantId":"","id":"chk_","createdAt":1,"expiresAt":1,"status":"confirming","amount":000,"currency":"CAD",',
    '"customer":{"email":".com","name":""},"returnUrl":"https://","description":"","mode":"redirect","capture":"automatic",',
    '"atDeadline":"release","locale":"en","saveCard":true,"fees":{"processing":0},"session":{"account":"","server":0,',
    '"reference":"C","sealedId":"","sealedUrl":"","ownReturnUrl":true},"dueAt":1,"returnHint":"approved","returnedAt":1,',
    '"returns":1,"approval":{"storedCard":{"sealedToken":"","card":{"brand":"visa","last4":"","expiryMonth":1,',
    '"expiryYear":20}},"authorizationCode":"","transactionId":""},"capturingSince":1,"status":"open""status":"complete"',
    '[{"at":1,"actor":"key:key_","actor":"payer","salt":"","snapshot":{"id":"chk_',
    '"breakdown":{"payerPays":000,"merchantGets":000,"platformGets":0,"processingFee":0,"splitToOthers":0},"orderId":null,',
    '"planId":null,"instalmentId":null,"description":"","metadata":{},"program":null,"captureBy":null,"returnHint":null,',
    '"paymentId":null,"decline":null,"reversalReason":null,"createdAt":"20","expiresAt":"20Z"},',
    '"events":[{"objectVersion":1,"type":"checkout.created"}]},"checkout.confirming""checkout.completed"}]}]',
    '[{"key":"","fingerprint":""}]"message":"GetResult""message":"Ack"',
    '[{"at":1,"gateway":"sportspay","message":"StartSession","code":"0000","durationMs":',
  ].join(''),
);

/** The attributes that hold JSON, which has no line break. */
const NAMES = ['state', 'outbox', 'requests', 'exchanges'] as const;

/** With less JSON than this an item is under 1 KB as it is. */
const PLAIN_LENGTH_MAX = 700;

/** A record is small, and setting up larger tables would take longer than packing it. */
const OPTIONS = { dictionary: DICTIONARY, memLevel: 5, chunkSize: 4_000 };

/** Moves an item's JSON into the one attribute `packed`, if that may save a write unit. */
export function packed(item: Item): Item {
  const text = NAMES.map((name) => item[name]).join('\n');
  if (text.length <= PLAIN_LENGTH_MAX) return item;
  const base64 = deflateSync(text, OPTIONS).toString('base64');
  if (base64.length >= Buffer.byteLength(text)) return item;
  const { state, outbox, requests, exchanges, ...others } = item;
  return { ...others, packed: base64 };
}

/** Any other item comes back as it is. */
export function unpacked(item: Item): Item {
  if (typeof item.packed !== 'string') return item;
  const lines = inflateSync(Buffer.from(item.packed, 'base64'), OPTIONS).toString().split('\n');
  const plain: Item = { ...item, packed: undefined };
  for (const [i, name] of NAMES.entries()) plain[name] = lines[i] || undefined;
  return plain;
}
