const UNITS: [string, number][] = [
  ['d', 86_400_000],
  ['h', 3_600_000],
  ['m', 60_000],
  ['s', 1000],
  ['ms', 1],
];

/** A TIME literal such as `t#1m30s` or `TIME#1.5s`, in ms. NaN for anything else. */
export function parseTimeLiteral(text: string): number {
  const body = /^t(?:ime)?#((?:\d+(?:\.\d+)?(?:ms|[dhms]))+)$/.exec(
    text.trim().toLowerCase().replaceAll('_', ''),
  )?.[1];
  if (body === undefined) return NaN;
  const parts = [...body.matchAll(/([\d.]+)(ms|[dhms])/g)];
  return Math.round(
    parts.reduce(
      (ms, [, amount, unit]) => ms + Number(amount) * (UNITS.find(([name]) => name === unit)?.[1] ?? NaN),
      0,
    ),
  );
}

export function timeLiteral(durationMs: number): string {
  let rest = durationMs;
  const parts = UNITS.map(([name, size]) => {
    const count = Math.floor(rest / size);
    rest %= size;
    return count > 0 ? `${count}${name}` : '';
  });
  return `t#${parts.join('') || '0s'}`;
}
