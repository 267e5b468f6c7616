import { SolverError } from '@tutti-cp/solver';
import { Redis } from 'ioredis';

/** In milliseconds. */
const CONNECT_TIMEOUT = 5000;
const RETRY_DELAY = 250;

/** The server as messages name it: without the user, the password and the query. */
export function addressOf(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  // A password with a bare / or # in it is taken for the host and what follows.
  const isMisread = `${parsed?.pathname}${parsed?.search}${parsed?.hash}`.includes('@');
  if (!parsed?.hostname || !/^rediss?:$/.test(parsed.protocol) || isMisread) {
    throw new SolverError(
      'a Redis URL has the form redis://[user:password@]host[:port][/database], or rediss:// ' +
        'for TLS, with special characters percent-encoded',
    );
  }
  return `${parsed.protocol}//${parsed.host}`;
}

/** Fails if Redis is not there now. Later, it reconnects for ever, and commands wait for that. */
export async function connect(url: string): Promise<Redis> {
  const address = addressOf(url);
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: (): number => RETRY_DELAY,
  });
  // Only the text of an error is kept: the object may hold the command that had the password.
  let reason: string | undefined;
  const note = ({ message, code }: NodeJS.ErrnoException): void =>
    void (reason ??= message || code);
  redis.on('error', note);
  await within(CONNECT_TIMEOUT, redis.connect().catch(note));
  if (redis.status === 'ready' && reason === undefined) return redis;
  redis.disconnect();
  throw new SolverError(`cannot use Redis at ${address}: ${reason ?? 'it does not answer'}`);
}

/** Resolves to whether the work succeeds in time. While Redis is away, its commands never settle. */
export function within(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve: (isDone: boolean) => void): void => {
    const timer = setTimeout(resolve, milliseconds, false);
    const end = (isDone: boolean): void => {
      clearTimeout(timer);
      resolve(isDone);
    };
    work.then(
      (): void => end(true),
      (): void => end(false),
    );
  });
}

/** For the error events of connections. Each reconnects by itself, and outages are told in one place. */
export function ignore(): void {}
