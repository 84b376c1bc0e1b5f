// The mock cluster has neither TLS nor SASL, so this stands before each broker and ends both.
import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { connect } from 'node:net';
import { createServer } from 'node:tls';

const [METADATA, SASL_HANDSHAKE, API_VERSIONS, SASL_AUTHENTICATE] = [3, 17, 18, 36];
const SASL_AUTHENTICATION_FAILED = 58;

/** Self-signed, so it is its own authority. */
export function makeCertificate(openssl: string) {
  const args = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -keyout - -subj /CN=test';
  const pem = execFileSync(openssl, [...args.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], { stdio: 'pipe' });
  const [key, cert] = pem.toString().split(/(?=-----BEGIN CERTIFICATE)/);
  return { key, cert };
}

const int = (bytes, value) => {
  const buffer = Buffer.alloc(bytes);
  buffer.writeIntBE(value, 0, bytes);
  return buffer;
};

function onFrames(socket, take) {
  let held = Buffer.alloc(0);
  socket.on('data', (chunk) => {
    held = Buffer.concat([held, chunk]);
    while (held.length >= 4 && held.length >= 4 + held.readInt32BE(0)) {
      const frame = held.subarray(0, 4 + held.readInt32BE(0));
      held = held.subarray(frame.length);
      take(frame);
    }
  });
}

/** The reply to a SASL request, in the versions that have no tagged fields. */
function saslReply(frame, code) {
  const [api, version] = [frame.readInt16BE(4), frame.readInt16BE(6)];
  const rest = api === SASL_HANDSHAKE ? [int(4, 0)] : [int(2, -1), int(4, 0), Buffer.alloc(version > 0 ? 8 : 0)];
  const body = Buffer.concat([frame.subarray(8, 12), int(2, code), ...rest]);
  return Buffer.concat([int(4, body.length), body]);
}

/** `admits` judges the bytes of a SASL login. Without it no login is asked for. */
export async function startSecureProxy(brokers: string, { admits, ...tls }) {
  const ports = new Map();
  const sockets = new Set();
  const address = (port) => Buffer.concat([Buffer.from('127.0.0.1'), int(4, port)]);
  const serve = (port) => (client) => {
    const broker = connect(port, '127.0.0.1');
    const asked = new Map();
    let isIn = admits === undefined;
    for (const [socket, other] of [
      [client, broker],
      [broker, client],
    ]) {
      sockets.add(socket.on('error', () => undefined).on('close', () => other.destroy()));
    }
    onFrames(client, (frame) => {
      const api = frame.readInt16BE(4);
      asked.set(frame.readInt32BE(8), api);
      if (api === SASL_AUTHENTICATE) isIn = admits(frame.subarray(14 + frame.readInt16BE(12) + 4).toString());
      if (api === SASL_HANDSHAKE) client.write(saslReply(frame, 0));
      else if (api === SASL_AUTHENTICATE) client.write(saslReply(frame, isIn ? 0 : SASL_AUTHENTICATION_FAILED));
      else if (isIn || api === API_VERSIONS) broker.write(frame);
      else client.destroy();
    });
    onFrames(broker, (frame) => {
      const api = asked.get(frame.readInt32BE(4));
      // The brokers must name the proxies as themselves.
      for (const [own, proxy] of api === METADATA ? ports : []) {
        const at = frame.indexOf(address(own));
        if (at >= 0) address(proxy).copy(frame, at);
      }
      client.write(api === API_VERSIONS ? withSasl(frame) : frame);
    });
  };
  const servers = [];
  for (const port of brokers.split(',').map((broker) => Number(broker.split(':')[1]))) {
    const server = createServer(tls, serve(port)).listen(0, '127.0.0.1');
    await once(server, 'listening');
    ports.set(port, server.address().port);
    servers.push(server);
  }
  return {
    brokers: [...ports.values()].map((port) => `127.0.0.1:${port}`).join(','),
    close() {
      for (const socket of sockets) socket.destroy();
      for (const server of servers) server.close();
    },
  };
}

/** Adds SaslAuthenticate, up to version 1, to a successful answer to ApiVersions. */
function withSasl(frame) {
  if (frame.readInt16BE(8) !== 0) return frame;
  const entry = [int(2, SASL_AUTHENTICATE), int(2, 0), int(2, 1)];
  const body = Buffer.concat([frame.subarray(4, 10), int(4, frame.readInt32BE(10) + 1), ...entry, frame.subarray(14)]);
  return Buffer.concat([int(4, body.length), body]);
}
