// Sends a team's submissions over a network that may fail.

import { SvelteSet } from 'svelte/reactivity';
import { api, isUnreachable, unwrap } from '$lib/api/client';
import type { Api } from '$lib/api/types';

type Request = Api['SubmissionRequest'];

const RETRY_MS = 2000;
/**
 * A request times out after this long, plus a millisecond for each 20 bytes. It is then retried.
 */
const TIMEOUT_MS = 15_000;

/** Pages on plain HTTP have no `crypto.randomUUID`. */
const randomKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/**
 * Repeats each submission until the server responds. Retries carry the same upload key, so the
 * submission counts once.
 */
export class Outbox {
  /** The problems whose submission waits for the network. */
  readonly stalled = new SvelteSet<string>();
  #contest: string;
  #onsent: (submission: Api['SubmissionView']) => void;
  /** For each problem, the last submission that was not acknowledged. It may still have arrived. */
  #unanswered: Record<string, { content: string; key: string } | undefined> = {};

  constructor(contest: string, onsent: (submission: Api['SubmissionView']) => void) {
    this.#contest = contest;
    this.#onsent = onsent;
    // Stop retrying when the team leaves the contest or signs out, so that a submission is not sent
    // as the next user's.
    $effect(() => () => this.stalled.clear());
  }

  /**
   * Resolves to true once the server has the submission, and rejects if the server refuses it.
   * Removing the problem from `stalled` stops the retries, and resolves to false.
   */
  async send(request: Request): Promise<boolean> {
    const { problem } = request;
    const content = JSON.stringify(request);
    const earlier = this.#unanswered[problem];
    const key = earlier?.content === content ? earlier.key : randomKey();
    this.#unanswered[problem] = { content, key };
    do {
      try {
        this.#onsent(await this.#post({ ...request, upload_key: key }, content.length));
        this.#unanswered[problem] = undefined;
        this.stalled.delete(problem);
        return true;
      } catch (error) {
        if (!isUnreachable(error)) {
          this.stalled.delete(problem);
          throw error;
        }
      }
      this.stalled.add(problem);
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    } while (this.stalled.has(problem));
    return false;
  }

  #post(body: Request, bytes: number): Promise<Api['SubmissionView']> {
    const timeout = new AbortController();
    setTimeout(() => timeout.abort(), TIMEOUT_MS + bytes / 20);
    const params = { path: { contest: this.#contest } };
    return unwrap(
      api.POST('/api/v1/contests/{contest}/submissions', { params, body, signal: timeout.signal }),
    );
  }
}
