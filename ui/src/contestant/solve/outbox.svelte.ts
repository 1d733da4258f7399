// Sends a team's submissions over a network that may fail.

import { untrack } from 'svelte';
import { api, ApiError, unwrap } from '$lib/api/client';
import { live } from '$lib/api/live.svelte';
import type { Api } from '$lib/api/types';
import { messageOf } from '$lib/components/toasts.svelte';
import { randomKey } from '$lib/random';
import type { StoredValue } from '$lib/stored-value.svelte';

export type Request = Pick<Api['SubmissionRequest'], 'problem' | 'language' | 'files' | 'entry'>;

/** A submission that the server has not acknowledged. */
export interface Outgoing {
  request: Request;
  /** Every try carries this upload key, so the submission counts once, whichever tab sends it. */
  key: string;
  /** The ids of the chosen files that it was read from. */
  chosen: string[];
  /** Set once a try has failed for a reason that passes. */
  isDelayed?: boolean;
  /** Why the server refused it for good. It is then kept only to tell the team. */
  refusal?: string;
}

interface Options {
  contest: string;
  team: string;
  /** At most one submission for each problem. It must be this team's own value. */
  stored: StoredValue<Outgoing[]>;
  isPaused: () => boolean;
  onsent: (submission: Api['SubmissionView'], outgoing: Outgoing) => void;
  onrefused: (outgoing: Outgoing) => void;
}

const RETRY_MS = 2000;
/**
 * A request times out after this long, plus a millisecond for each 20 bytes. It is then retried.
 */
const TIMEOUT_MS = 15_000;

/** Whether the same request can succeed later: with the network, the contest or the team back. */
const passes = (error: unknown): boolean =>
  error instanceof ApiError &&
  (['unreachable', 'unauthenticated'].includes(error.code) ||
    ['paused', 'broken_upload', 'not_host'].includes(error.reason?.kind ?? ''));

/**
 * Keeps a team's submissions in the browser, and repeats each until the server takes or refuses it.
 * Create it while a component initializes. It sends nothing once that component is gone.
 */
export class Outbox {
  readonly all: Outgoing[];
  #options: Options;
  /** This tab's requests under way, by upload key. */
  #tries: Record<string, AbortController | undefined> = {};
  /** For each problem, the last submission that was given up. It may still have arrived. */
  #discarded: Record<string, Outgoing | undefined> = {};
  #isClosed = false;

  constructor(options: Options) {
    this.#options = options;
    this.all = $derived(options.stored.value);
    live.on('connected', this.#retry);
    $effect(() => {
      if (options.isPaused()) return;
      untrack(this.#retry);
      const timer = setInterval(this.#retry, RETRY_MS);
      return () => clearInterval(timer);
    });
    $effect(() => () => {
      this.#isClosed = true;
      Object.values(this.#tries).forEach((it) => it?.abort());
    });
  }

  /** False if the browser's storage is full or off, so that closing the page would lose them. */
  get isStored(): boolean {
    return this.#options.stored.isStored;
  }

  of(problem: string): Outgoing | undefined {
    return this.all.find((it) => it.request.problem === problem);
  }

  /** Resolves after the first try. */
  async send(request: Request, chosen: string[]): Promise<void> {
    this.discard(request.problem);
    const earlier = this.#discarded[request.problem];
    this.#discarded[request.problem] = undefined;
    const isRepeat = earlier && JSON.stringify(earlier.request) === JSON.stringify(request);
    const outgoing = { request, chosen, key: isRepeat ? earlier.key : randomKey() };
    this.#options.stored.value = [...this.#options.stored.value, outgoing];
    await this.#try(outgoing);
  }

  /** Stops sending a problem's submission, or forgets its refusal. */
  discard(problem: string): void {
    const outgoing = this.of(problem);
    if (!outgoing) return;
    this.#discarded[problem] = outgoing;
    this.#tries[outgoing.key]?.abort();
    this.#replace(outgoing, []);
  }

  #retry = (): void => {
    if (this.#options.isPaused()) return;
    for (const outgoing of this.#options.stored.value) {
      if (!outgoing.refusal) void this.#try(outgoing);
    }
  };

  async #try(outgoing: Outgoing): Promise<void> {
    const { request, key } = outgoing;
    if (this.#isClosed || this.#tries[key]) return;
    const { contest, team, onsent, onrefused } = this.#options;
    const attempt = (this.#tries[key] = new AbortController());
    const bytes = request.files.reduce((sum, file) => sum + file.data.length, 0);
    const timer = setTimeout(() => attempt.abort(), TIMEOUT_MS + bytes / 20);
    const [outcome] = await Promise.allSettled([
      unwrap(
        api.POST('/api/v1/contests/{contest}/submissions', {
          params: { path: { contest } },
          body: { ...request, upload_key: key, from_team: team },
          signal: attempt.signal,
        }),
      ),
    ]);
    clearTimeout(timer);
    this.#tries[key] = undefined;
    if (this.#isClosed) return;
    if (outcome.status === 'fulfilled') {
      this.#replace(outgoing, []);
      onsent(outcome.value, outgoing);
    } else if (!passes(outcome.reason)) {
      const refused = { ...outgoing, refusal: messageOf(outcome.reason) };
      if (this.#replace(outgoing, [refused])) onrefused(refused);
    } else if (!outgoing.isDelayed) {
      this.#replace(outgoing, [{ ...outgoing, isDelayed: true }]);
    }
  }

  /** Returns false, and changes nothing, if the submission is no longer in the outbox. */
  #replace({ key }: Outgoing, by: Outgoing[]): boolean {
    const { stored } = this.#options;
    const all = stored.value;
    if (!all.some((it) => it.key === key)) return false;
    stored.value = all.flatMap((it) => (it.key === key ? by : [it]));
    return true;
  }
}
