// A network between a browser and the host that a test can break. It works with every browser.
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';
import { connect } from 'node:net';
import { LAN_NAME } from './browser.js';
import { defer } from './podium.js';

/**
 * Relays to the host at `target`. Open pages at the result's `url`. Set its `loses` to `upload` or
 * `reply` to lose that half of every POST. `statuses` has the status of each reply that was lost.
 * If `holds` is a promise, every POST waits for it.
 */
export async function startRelay(test, target) {
  const { hostname: host, port } = new URL(target);
  const sockets = new Set();
  let isCut = false;
  const network = {
    url: '',
    loses: undefined,
    holds: undefined,
    statuses: [],
    /** Breaks every connection, and refuses new ones. */
    cut() {
      isCut = true;
      for (const socket of sockets) socket.destroy();
    },
    restore() {
      [isCut, network.loses] = [false, undefined];
    },
  };

  const server = createServer(async (request, response) => {
    const { method, url: path, headers, socket } = request;
    const loses = method === 'POST' && network.loses;
    if (loses === 'upload') return socket.destroy();
    if (method === 'POST') await network.holds;
    const onward = forward({ host, port, method, path, headers, agent: false }, (reply) => {
      if (!loses) return reply.pipe(response.writeHead(reply.statusCode, reply.headers));
      network.statuses.push(reply.resume().statusCode);
      socket.destroy();
    });
    request.pipe(onward).on('error', () => socket.destroy());
  });
  server.on('upgrade', ({ url, headers }, socket) => {
    const lines = Object.entries(headers).map(([name, value]) => `${name}: ${value}\r\n`);
    const onward = connect(port, host).on('error', () => socket.destroy());
    onward.write(`GET ${url} HTTP/1.1\r\n${lines.join('')}\r\n`);
    socket.on('error', () => socket.destroy()).on('close', () => onward.destroy());
    socket.pipe(onward).pipe(socket);
  });
  server.on('connection', (socket) => {
    if (isCut) return socket.destroy();
    sockets.add(socket.on('close', () => sockets.delete(socket)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  defer(test, () => {
    network.cut();
    server.close();
  });
  network.url = `http://${LAN_NAME}:${server.address().port}`;
  return network;
}
