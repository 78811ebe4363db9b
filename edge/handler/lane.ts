// A few places in which requests run, and the queue for them.
//
// On Workers a request may not wait for a promise that another settles, and one whose client has
// left is ended on the spot, with no `finally`. So requests share only plain data here. One that
// waits sleeps on a timer of its own and looks again, and a ticket lapses unless it is renewed.

import { pause } from "../origin/timers.ts";
import { tooBusy } from "./refusals.ts";

/** A ticket that has not been renewed for this long belongs to a request that no longer exists. */
const LAPSE_MS = 2000;
const RENEW_MS = 500;
/** A request sleeps this long for each one that has to finish before it can run. */
const POLL_MS = 1;

export class Lane {
  readonly #places: number;
  readonly #maxQueue: number;
  /** When each ticket was last renewed, in order of arrival. The first few have the places. */
  readonly #tickets: Map<Ticket, number> = new Map();
  /** The latest time that any request has seen. On Workers, a busy request's own clock lags. */
  #clock: number = 0;

  constructor(places: number, maxQueue: number) {
    this.#places = places;
    this.#maxQueue = maxQueue;
  }

  /** Puts a request at the end of the queue, or throws if that is full. */
  join(): Ticket {
    if (this.waitsFor(undefined) > this.#maxQueue) throw tooBusy();
    return new Ticket(this);
  }

  /** How many requests must finish before this one, or else a new one, has a place. */
  waitsFor(ticket: Ticket | undefined): number {
    const now = this.#now();
    let ahead = 0;
    for (const [other, renewed] of this.#tickets) {
      if (other === ticket) break;
      if (now - renewed > LAPSE_MS) this.#tickets.delete(other);
      else ahead++;
    }
    return Math.max(0, ahead + 1 - this.#places);
  }

  renew(ticket: Ticket): void {
    this.#tickets.set(ticket, this.#now());
  }

  remove(ticket: Ticket): void {
    this.#tickets.delete(ticket);
  }

  #now(): number {
    return this.#clock = Math.max(this.#clock, Date.now());
  }
}

/** One request's position in a lane, until it leaves. */
export class Ticket {
  readonly #lane: Lane;
  readonly #timer: ReturnType<typeof setInterval>;

  constructor(lane: Lane) {
    this.#lane = lane;
    this.#timer = setInterval(() => this.renew(), RENEW_MS);
    this.renew();
  }

  get hasPlace(): boolean {
    return this.#lane.waitsFor(this) === 0;
  }

  /** Resolves once it has a place, and rejects if the signal fires first. */
  async place(signal: AbortSignal | undefined): Promise<void> {
    for (let ahead; (ahead = this.#lane.waitsFor(this)) > 0;) await pause(ahead * POLL_MS, signal);
  }

  /** A timer does this too, but on Workers it may not fire until the request is idle. */
  renew(): void {
    this.#lane.renew(this);
  }

  leave(): void {
    clearInterval(this.#timer);
    this.#lane.remove(this);
  }
}
