import { serverClock } from '../clock/server.svelte';
import type { Api } from './types';

type Message = Api['ServerMessage'];
/** `connected` is not the server's: it tells that messages may have been missed. */
type News = Message | { type: 'connected' };

/** The server speaks every 20 seconds, so this much silence means that the link is dead. */
const SILENCE_MS = 45_000;
const OPENING_MS = 8000;
const LONGEST_WAIT_MS = 4000;

/** The page's one WebSocket. It reconnects until it is stopped. */
class Live {
  status: 'opening' | 'open' | 'lost' = $state('opening');
  #listeners: ((news: News) => void)[] = [];
  #socket: WebSocket | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #failures = 0;

  /** Connects anew, as whoever is signed in now. */
  start = (): void => {
    this.stop();
    const socket = new WebSocket(`${location.origin.replace('http', 'ws')}/api/v1/live`);
    let isGreeted = false;
    socket.onclose = this.#lose;
    socket.onmessage = ({ data }) => {
      this.#after(SILENCE_MS, this.#lose);
      const message: Message = JSON.parse(data);
      if (message.type === 'clock') serverClock.set(message.now);
      if (!isGreeted) {
        isGreeted = true;
        this.status = 'open';
        this.#failures = 0;
        this.#tell({ type: 'connected' });
      }
      this.#tell(message);
    };
    this.#socket = socket;
    this.#after(OPENING_MS, this.#lose);
  };

  stop(): void {
    clearTimeout(this.#timer);
    if (!this.#socket) return;
    this.#socket.onclose = this.#socket.onmessage = null;
    this.#socket.close();
    this.#socket = undefined;
  }

  /** Listens for as long as the calling component lives. */
  on<Type extends News['type']>(
    type: Type,
    handle: (news: Extract<News, { type: Type }>) => void,
  ): void {
    $effect(() => {
      const listener = (news: News) =>
        news.type === type && handle(news as Extract<News, { type: Type }>);
      this.#listeners = [...this.#listeners, listener];
      return () => (this.#listeners = this.#listeners.filter((it) => it !== listener));
    });
  }

  /** Asks for something on every connection, and takes that back when the calling component goes. */
  watch(request: () => Api['ClientMessage'], withdrawal: Api['ClientMessage']): void {
    this.on('connected', () => this.#send(request()));
    $effect(() => {
      this.#send(request());
      return () => this.#send(withdrawal);
    });
  }

  #send(message: Api['ClientMessage']): void {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  #tell(news: News): void {
    for (const listener of this.#listeners) listener(news);
  }

  #after(millis: number, act: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(act, millis);
  }

  #lose = (): void => {
    this.stop();
    this.status = 'lost';
    // At random, so that a whole hall does not come back in the same instant.
    const wait = Math.min(LONGEST_WAIT_MS, 400 * 2 ** this.#failures++);
    this.#after(wait * (0.5 + Math.random() / 2), this.start);
  };
}

export const live = new Live();
