// What the searches know of each other's goals, within a thread and between threads. All of it goes by a goal's key.
import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { Goal } from '../tactic/goal.js';
import type { TurnResult } from '../tactic/tactic.js';

type Message = { taken: string } | { key: string; result: TurnResult } | { fault: string } | { stop: true };

/** Threads are busy in long loops, so they look for messages themselves and wait for no event. */
export class Exchange {
  private ports: readonly MessagePort[] = [];
  private readonly results = new Map<string, TurnResult>();
  /** For a goal and a tactic: whether this thread took it, or another. */
  private readonly isOwn = new Map<string, boolean>();
  private stopped = false;

  /** Only the goals with these keys have counterexamples that mean the same everywhere. */
  constructor(private readonly isTopGoal: (key: string) => boolean) {}

  /** A port to each other thread. */
  connect(ports: readonly MessagePort[]): void {
    this.ports = ports;
    for (const taken of this.isOwn.keys()) this.send({ taken });
    for (const [key, result] of this.results) this.send({ key, result });
  }

  /** Tells the other threads to end. */
  close(fault?: string): void {
    this.send(fault === undefined ? { stop: true } : { fault });
    for (const port of this.ports) port.close();
    this.ports = [];
  }

  isStopped(): boolean {
    this.receive();
    return this.stopped;
  }

  /** Takes a tactic on a goal for this thread, unless another has. Two that ask at once both get it, which only costs time. */
  take({ key }: Goal, tactic: string): boolean {
    if (key === undefined) return true;
    const taken = `${key} ${tactic}`;
    this.receive();
    if (!this.isOwn.has(taken)) {
      this.isOwn.set(taken, true);
      this.send({ taken });
    }
    return this.isOwn.get(taken)!;
  }

  isTaken({ key }: Goal, tactic: string): boolean {
    return this.isOwn.get(`${key} ${tactic}`) === false;
  }

  publish({ key }: Goal, result: TurnResult): void {
    if (key === undefined || (result.outcome !== 'proved' && !this.isTopGoal(key))) return;
    this.results.set(key, result);
    this.send({ key, result });
  }

  resultFor({ key }: Goal): TurnResult | undefined {
    if (key === undefined) return undefined;
    this.receive();
    return this.results.get(key);
  }

  private send(message: Message): void {
    for (const port of this.ports) port.postMessage(message);
  }

  private receive(): void {
    for (const port of this.ports) {
      for (let next = receiveMessageOnPort(port); next !== undefined; next = receiveMessageOnPort(port)) {
        const message = next.message as Message;
        if ('fault' in message) throw new Error(message.fault);
        if ('stop' in message) this.stopped = true;
        else if ('key' in message) this.results.set(message.key, message.result);
        else if (!this.isOwn.has(message.taken)) this.isOwn.set(message.taken, false);
      }
    }
  }
}
