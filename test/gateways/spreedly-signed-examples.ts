// The two signed callbacks that Spreedly publishes. Dues and the simulator are each held to them.
const example = (secret: string, scheme: string, day: string, signature: string) => {
  const entry = {
    amount: 100,
    callback_url: `${scheme}://example.com/handle_callback`,
    created_at: `${day}T20:35:10Z`,
    currency_code: 'USD',
    ip: null,
    on_test_gateway: false,
    order_id: null,
    state: 'succeeded',
    succeeded: true,
    token: '5AG4P7FPjlfIA6aED6AgZvUEehx',
    transaction_type: 'OffsitePurchase',
    updated_at: `${day}T20:35:11Z`,
  };
  return { day, secret, entry, signed: { signature, fields: Object.keys(entry).join(' '), algorithm: 'sha1' } };
};

export const SIGNED_EXAMPLES = [
  example(
    '4ziASKWGGV1zdrUbSN6vq2CjjDPw2hzJSvsGLhxces1aORBKKsRyJwb8DfGQ6J3q',
    'https',
    '2021-04-07',
    'f02c1189622670b0c5ab970f0f5b65e6d91cf817',
  ),
  example(
    'RKOCG5D8D3fZxDSg504D0IxU2XD4Io5VXmyzdCtTivHFTTSylzM2ZzTWFwVH4ucG',
    'http',
    '2012-09-10',
    'b81436daf0d695404c5bf7a2aecf049d460bb6e1',
  ),
];
