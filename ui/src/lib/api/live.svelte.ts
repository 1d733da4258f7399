// The WebSocket on which the server sends live updates.

import { serverClock } from '../clock/server.svelte';
import type { Api } from './types';

type Message = Api['ServerMessage'];
/** The page adds `connected` after each connection, to say that messages may have been missed. */
type LiveMessage = Message | { type: 'connected' };

/** The server sends a message every 20 seconds, so this much silence means a lost connection. */
const SILENCE_MS = 45_000;
const OPENING_MS = 8000;
const MAX_RETRY_MS = 4000;

/** The page's one WebSocket. It reconnects until it is stopped. */
class Live {
  status: 'opening' | 'open' | 'lost' = $state('opening');
  #listeners: ((message: LiveMessage) => void)[] = [];
  #socket: WebSocket | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #failures = 0;

  /** Opens a new connection, as the user who is signed in now. */
  start = (): void => {
    this.stop();
    const socket = new WebSocket(`${location.origin.replace('http', 'ws')}/api/v1/live`);
    let hasMessage = false;
    socket.onclose = this.#reconnect;
    socket.onmessage = ({ data }) => {
      this.#after(SILENCE_MS, this.#reconnect);
      const message: Message = JSON.parse(data);
      if (message.type === 'clock') serverClock.set(message.now);
      if (!hasMessage) {
        hasMessage = true;
        this.status = 'open';
        this.#failures = 0;
        this.#dispatch({ type: 'connected' });
      }
      this.#dispatch(message);
    };
    this.#socket = socket;
    this.#after(OPENING_MS, this.#reconnect);
  };

  stop(): void {
    clearTimeout(this.#timer);
    if (!this.#socket) return;
    this.#socket.onclose = this.#socket.onmessage = null;
    this.#socket.close();
    this.#socket = undefined;
  }

  /** Handles messages of one type until the calling component is destroyed. */
  on<Type extends LiveMessage['type']>(
    type: Type,
    handle: (message: Extract<LiveMessage, { type: Type }>) => void,
  ): void {
    $effect(() => {
      const listener = (message: LiveMessage) =>
        message.type === type && handle(message as Extract<LiveMessage, { type: Type }>);
      this.#listeners = [...this.#listeners, listener];
      return () => (this.#listeners = this.#listeners.filter((it) => it !== listener));
    });
  }

  /**
   * Subscribes with `request` on every connection, and sends `cancellation` when the calling
   * component is destroyed.
   */
  watch(request: () => Api['ClientMessage'], cancellation: Api['ClientMessage']): void {
    this.on('connected', () => this.#send(request()));
    $effect(() => {
      this.#send(request());
      return () => this.#send(cancellation);
    });
  }

  #send(message: Api['ClientMessage']): void {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  #dispatch(message: LiveMessage): void {
    for (const listener of this.#listeners) listener(message);
  }

  #after(millis: number, act: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(act, millis);
  }

  #reconnect = (): void => {
    this.stop();
    this.status = 'lost';
    // The wait is partly random, so that all browsers in the hall do not reconnect at once.
    const wait = Math.min(MAX_RETRY_MS, 400 * 2 ** this.#failures++);
    this.#after(wait * (0.5 + Math.random() / 2), this.start);
  };
}

export const live = new Live();
