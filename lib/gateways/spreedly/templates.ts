// Only Spreedly sees what a template becomes, so the size of a file is worked out from the most that each part can be.

/** Spreedly's limit is 1 MB. The rest is room for text that grows when it is escaped. */
const FILE_BYTES_MAX = 900_000;

const LOOP_START = /\{\{\s*#\s*payment_methods\s*\}\}/;
const LOOP_END = /\{\{\s*\/\s*payment_methods\s*\}\}/;
const TAG = /\{\{\{?([^{}]*)\}?\}\}/g;

const FREE_TEXT_BYTES = 255;
const SHORT_VALUE_BYTES = 40;
const SHORT_VALUE =
  /^(payment_method_id|credit_card_(token|number|verification_value|type|month|year|expiration_date|created_at|updated_at))$/;
/** The Base64 of one block under a key of 8192 bits. */
const RSA_BYTES = 1_400;

function bytesAtMost(part: string): number {
  const names = [...part.matchAll(TAG)].map(([, name = '']) => name.replaceAll(' ', ''));
  const uses = (name: string): number => names.filter((entry) => entry === `#${name}`).length;
  const values = names
    .filter((name) => !/^[#/]/.test(name))
    .map((name) => (SHORT_VALUE.test(name) ? SHORT_VALUE_BYTES : FREE_TEXT_BYTES));
  const paddings = [...part.matchAll(/%[-+0 ]?(\d+)/g)].map(([, width]) => Number(width));
  const plain = [...values, ...paddings].reduce((sum, bytes) => sum + bytes, Buffer.byteLength(part.replace(TAG, '')));
  // Nested calls multiply, and calls side by side do not. Up to three are taken to be nested.
  const encoded = (4 / 3) ** Math.min(uses('base64'), 3);
  return Math.ceil((plain + uses('rsa') * RSA_BYTES + uses('format_date') * SHORT_VALUE_BYTES) * encoded);
}

/** Undefined unless the template has a whole `payment_methods` section. Zero if not even one card fits. */
export function cardsPerFile(template: string): number | undefined {
  const [head = '', ...sections] = template.split(LOOP_START);
  const parts = sections.map((section) => section.split(LOOP_END));
  if (parts.length === 0 || LOOP_END.test(head) || parts.some(({ length }) => length !== 2)) return undefined;
  const once = bytesAtMost(head + parts.map(([, after]) => after).join(''));
  const perCard = bytesAtMost(parts.map(([row]) => row).join(''));
  return Math.max(0, Math.floor((FILE_BYTES_MAX - once) / Math.max(perCard, 1)));
}
