import { isIP } from 'node:net';
import { SolverError } from '@tutti-cp/solver';
import { Redis } from 'ioredis';
import { loadBull } from './bull.js';

/** In milliseconds. */
const CONNECT_TIMEOUT = 5000;
const RETRY_DELAY = 250;

const PERMISSIONS = '~tutti:* &tutti:* +@all -@dangerous +info';

/** The URL as it is understood, whatever its case and the spaces around it. No error shows it, since it may have a password. */
function parse(url: string): URL {
  try {
    const parsed = new URL(url);
    decodeURIComponent(parsed.username + parsed.password);
    // A password with a bare / or # in it is taken for the host and what follows.
    const isMisread =
      `${parsed.search}${parsed.hash}`.includes('@') || !/^(\/\d*)?$/.test(parsed.pathname);
    if (parsed.hostname && /^rediss?:$/.test(parsed.protocol) && !isMisread) return parsed;
  } catch {
    // The same advice serves.
  }
  throw new SolverError(
    'a Redis URL has the form redis://[user:password@]host[:port][/database], or rediss:// ' +
      'for TLS, with special characters percent-encoded',
  );
}

/** The server as messages name it: without the user, the password and the query. */
export function addressOf(url: string): string {
  const { protocol, host } = parse(url);
  return `${protocol}//${host}`;
}

/** Fails if Redis is not there now, or will not do. Later, it reconnects for ever, and commands wait for that. */
export async function connect(url: string): Promise<Redis> {
  const { href, protocol, hostname } = parse(url);
  await loadBull();
  const isName = isIP(hostname.replace(/^\[|\]$/g, '')) === 0;
  // It is not lazy, as its duplicates would be too, and those give up if their first attempt fails.
  const redis = new Redis(href, {
    maxRetriesPerRequest: null,
    retryStrategy: (): number => RETRY_DELAY,
    ...(protocol === 'rediss:' && { tls: isName ? { servername: hostname } : {} }),
  });
  // Only the text of an error is kept: the object may hold the command that had the password.
  let reason: string | undefined = 'it does not answer';
  const verdict = new Promise((resolve: (fault: string | undefined) => void): void => {
    const refuse = ({ message, code }: NodeJS.ErrnoException): void =>
      resolve(message || code || 'it refuses');
    const judge = (info: string): void =>
      resolve(
        /^cluster_enabled:1/m.test(info)
          ? 'it is a Redis Cluster, and Tutti needs a single server'
          : undefined,
      );
    redis.on('error', refuse).info().then(judge, refuse);
  });
  await within(
    CONNECT_TIMEOUT,
    verdict.then((fault: string | undefined): unknown => (reason = fault)),
  );
  if (reason === undefined) return redis;
  redis.disconnect();
  throw new SolverError(`cannot use Redis at ${addressOf(url)}: ${advised(reason)}`);
}

/** An answer of Redis, with what to do about it. */
export function advised(answer: string): string {
  if (answer.includes('NOPERM')) return `${answer}; the user needs ${PERMISSIONS}`;
  return /\bOOM\b/.test(answer)
    ? `${answer.replace(/ script: .*/, '')} Raise it, or end other solves with "tutti cluster cancel"`
    : answer;
}

/** Whether Redis has dropped keys to make room. */
export async function hasEvicted(redis: Redis): Promise<boolean> {
  const info = await redis.info();
  return /^evicted_keys:[1-9]/m.test(info) && !/^maxmemory_policy:noeviction/m.test(info);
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
