// Looks for a standby that has taken over, and takes the page there.

import { session } from '../api/session.svelte';
import type { Api } from '../api/types';
import { forgetUnstoredValues } from '../stored-value.svelte';
import { pack } from './parcel';

interface Answer<Body> {
  status: number;
  json: Body;
}

/** A host whose cable is pulled just falls silent, so the page looks even while all seems well. */
const LOOK_MS = 3000;
const MAX_PACKINGS = 3;
/** A refusal of the parcel that trying again cannot change. */
const FINAL_STATUSES = [401, 413];

/** Returns a function that stops the looking. Call this while the page's own host still answers. */
export function followTo(origin: string, pass: string | undefined): () => void {
  let isStopped = false;
  let worker: Worker | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  /** Resolves to undefined if there is no answer. */
  function ask<Body>(path: string, body?: string): Promise<Answer<Body> | undefined> {
    const millis = body === undefined ? LOOK_MS : 15_000 + body.length / 100;
    const asked = (worker ??= new Worker('/api/v1/move/watcher.js'));
    const { port1, port2 } = new MessageChannel();
    return new Promise((resolve) => {
      port1.onmessage = ({ data }) => resolve(data ?? undefined);
      asked.onerror = () => resolve((worker = undefined));
      asked.postMessage({ url: `${origin}/api/v1/move/${path}`, body, millis }, [port2]);
    });
  }

  /** The query with which to open the new host, or undefined to try again later. */
  async function leaveParcel(owner: Api['SessionView'], tookOver: number) {
    if (!pass) return '';
    const packed = (): string => JSON.stringify(pack(owner, tookOver));
    for (let count = 1; ; count++) {
      const parcel = packed();
      const answer = await ask<Api['ParcelTicket']>(`parcels?pass=${pass}`, parcel);
      if (answer && FINAL_STATUSES.includes(answer.status)) return '';
      if (answer?.status !== 200) return undefined;
      // The user may have typed on meanwhile.
      if (count === MAX_PACKINGS || parcel === packed()) return `?arrival=${answer.json.ticket}`;
    }
  }

  async function look(): Promise<void> {
    const [answer, owner] = [await ask<Api['Successor']>('ready'), session.view];
    const hasMoved = owner && answer?.status === 200 && answer.json.event_id === owner.event_id;
    const query = hasMoved ? await leaveParcel(owner, answer.json.took_over) : undefined;
    if (isStopped) return;
    if (query === undefined) return void (timer = setTimeout(look, LOOK_MS));
    // Without a parcel, the browser still asks before it drops values that are only in memory.
    if (query) forgetUnstoredValues();
    location.replace(`${origin}/${query}${location.hash}`);
  }

  void look();
  return () => {
    isStopped = true;
    clearTimeout(timer);
    worker?.terminate();
  };
}
