/** Messages as Lambda hands them over, at offsets that count up. Text and bytes are sent as they are. */
export function recordsOf(
  values,
  { topic = 'platform', partition = 0, offset = 0, timestamp = 1_800_000_000_000 } = {},
) {
  const bytesOf = (value) =>
    Buffer.from(typeof value === 'string' || Buffer.isBuffer(value) ? value : JSON.stringify(value));
  return values.map((value, i) => ({
    topic,
    partition,
    offset: offset + i,
    timestamp: timestamp + offset + i,
    value: value === null ? undefined : bytesOf(value).toString('base64'),
  }));
}
