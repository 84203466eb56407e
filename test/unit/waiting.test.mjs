// How long a registry is waited for, on a clock that the tests move.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { describe, failureIn } from '../../shared/io/registry/failure';
import { Host } from '../../shared/io/registry/host';

vi.mock('node:timers/promises', () => ({
  setTimeout: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
}));
beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const after = (seconds) => new Promise((resolve) => setTimeout(resolve, seconds * 1000));
const never = () => new Promise(() => {});

/** Sends a part each second, and then does `last`. */
const arriving =
  (seconds, last = () => ({})) =>
  async ({ onProgress }) => {
    for (let part = 0; part < seconds; part++) await after(1).then(onProgress);
    return last();
  };

function busyFor(seconds, retryAfter) {
  const end = Date.now() + seconds * 1000;
  return vi.fn(async () =>
    Date.now() < end ? Promise.reject({ statusCode: 429, retryAfter }) : {},
  );
}

/** For each route, as "seconds: outcome". */
async function outcomes(routes, host = new Host('corp')) {
  const start = Date.now();
  const told = (text) => `${Math.floor((Date.now() - start) / 1000)}: ${text}`;
  const all = routes.map((route) =>
    host.document(route).then(
      () => told('answered'),
      (error) => told(describe(error, 'corp')),
    ),
  );
  await vi.advanceTimersByTimeAsync(700_000);
  return Promise.all(all);
}

test.each([
  ['300: answered', { direct: arriving(300) }],
  ['300: answered', { direct: arriving(300), throughManager: never }],
  ['600: corp had not finished its answer after 10 minutes', { direct: arriving(Infinity) }],
  ['20: corp did not answer for 20 s', { direct: never }],
  ['70: corp did not answer for 20 s', { direct: arriving(50, never) }],
  ['35: corp did not answer for 35 s', { direct: never, throughManager: never }],
  ['100: answered', { throughManager: () => after(100) }],
  ['120: the manager had not finished asking corp after 120 s', { throughManager: never }],
])('a slow registry ends as "%s"', async (outcome, route) =>
  expect(await outcomes([route])).toEqual([outcome]),
);

test('a request that hangs is given up while another answer is arriving', async () =>
  expect(await outcomes([{ direct: never }, { direct: arriving(200) }])).toEqual([
    '120: corp did not answer for 120 s',
    '200: answered',
  ]));

test('a registry that has let the manager time out is not waited for again', async () => {
  const throughManager = () => after(60).then(() => Promise.reject(failureIn('code ETIMEDOUT')));
  const host = new Host('corp');
  for (const seconds of [60, 0])
    expect(await outcomes([{ throughManager }], host)).toEqual([
      `${seconds}: the request to corp timed out`,
    ]);
});

const TURNED_AWAY = 'corp is turning requests away (429): try again later';

test.each([
  [110, '1', '110: answered'],
  [110, undefined, '120: answered'],
  [Infinity, '1', `120: ${TURNED_AWAY}`],
  [Infinity, '0', `120: ${TURNED_AWAY}`],
  [Infinity, undefined, `120: ${TURNED_AWAY}`],
  [Infinity, '3600', `0: ${TURNED_AWAY}`],
])('%d seconds of 429 with Retry-After: %s', async (seconds, retryAfter, outcome) => {
  const direct = busyFor(seconds, retryAfter);
  expect(await outcomes([{ direct }])).toEqual([outcome]);
  expect(direct.mock.calls.length).toBeLessThanOrEqual(121);
});

test('the two minutes of 429 are waited once, however many packages are asked for', async () => {
  const routes = Array(40).fill({ direct: busyFor(Infinity, '5') });
  expect(new Set(await outcomes(routes))).toEqual(new Set([`120: ${TURNED_AWAY}`]));
});
