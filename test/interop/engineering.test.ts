import { afterEach, expect, it } from 'vitest';
import { cleanUp, projectFile } from '../support/folders';
import { sercom } from '../support/peers';
import { exportFile } from '../support/unity';

afterEach(cleanUp);

it('imports an export as a project that passes the check', async () => {
  const { code, stdout, stderr } = await sercom('import', exportFile());
  expect([code, stderr]).toEqual([0, expect.stringContaining('Lamps (LD)')]);
  expect((await sercom('check', exportFile(stdout, 'a.sercom.json'))).code).toBe(0);
  expect((await sercom('import', exportFile(), '--json')).json()).toEqual([JSON.parse(stdout)]);
  expect(await sercom('import', exportFile('x', 'a.stu'))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Export Project'),
  });
});

it('estimates an exchange and a request list', async () => {
  expect((await sercom('estimate', '--words', 100, '--baud', 9600, '--cycle', 10, '--json')).json()).toEqual([
    { wireMs: expect.closeTo((213 * 11) / 9.6 + 8), m340Ms: 285, extrapolated: false },
  ]);
  expect((await sercom('estimate', '--characters', 80, '--cycle', 50, '--json')).json()[0].m340Ms).toBe(145);
  expect(
    (await sercom('estimate', projectFile({ channel: { type: 'master' }, requests: [{}] }))).stdout,
  ).toMatch(/slave 1 dead +4018 ms/);
  expect((await sercom('estimate')).code).toBe(2);
});
