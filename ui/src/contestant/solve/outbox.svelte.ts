import { SvelteSet } from 'svelte/reactivity';
import { api, isUnreachable, take } from '$lib/api/client';
import type { Api } from '$lib/api/types';

type Request = Api['SubmissionRequest'];

const RETRY_MS = 2000;
/** A request is given up, and tried again, after this long and a millisecond for each 20 bytes. */
const PATIENCE_MS = 15_000;

/** `crypto.randomUUID` is withheld from pages on plain HTTP. */
const randomKey = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/** Sends submissions until they are answered. A retry carries the same key, so it counts once. */
export class Outbox {
  /** The problems whose submission waits for the network. */
  readonly stalled = new SvelteSet<string>();
  #contest: string;
  #onsent: (submission: Api['SubmissionView']) => void;
  /** By problem: what was sent with no answer, and so may have arrived. */
  #unanswered: Record<string, { content: string; key: string } | undefined> = {};

  constructor(contest: string, onsent: (submission: Api['SubmissionView']) => void) {
    this.#contest = contest;
    this.#onsent = onsent;
    // Leaving the contest, or signing out, must not leave a submission to go out as someone else's.
    $effect(() => () => this.stalled.clear());
  }

  /** Resolves to whether it arrived: taking the problem out of `stalled` stops the retries. */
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
    const giveUp = new AbortController();
    setTimeout(() => giveUp.abort(), PATIENCE_MS + bytes / 20);
    const params = { path: { contest: this.#contest } };
    return take(
      api.POST('/api/v1/contests/{contest}/submissions', { params, body, signal: giveUp.signal }),
    );
  }
}
