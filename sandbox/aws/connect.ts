import { type AwsService, CLIENT_OPTIONS, type Connect } from '#lib/base/aws/connect.js';

export const REGION = 'us-east-1';

export type Endpoints = Record<AwsService, string>;

/** Every client gets a loopback endpoint and dummy credentials, so none can reach AWS or look for real ones. */
export function connectLocally(endpoints: Partial<Endpoints>): Connect {
  return (service, Client, options) => {
    const endpoint = endpoints[service];
    if (endpoint === undefined) throw new Error(`There is no local endpoint for ${service}`);
    const credentials = { accessKeyId: 'sandbox', secretAccessKey: 'sandbox' };
    return new Client({
      ...CLIENT_OPTIONS,
      ...options,
      endpoint,
      credentials,
      region: REGION,
      defaultsMode: 'standard',
    });
  };
}
