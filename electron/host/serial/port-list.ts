import { readdir, realpath } from 'node:fs/promises';
import type { PortInfo, Result } from '@shared/api/api';
import { systemDriver, type Driver, type ListedPort } from './driver';

function describe({ path, manufacturer, serialNumber }: ListedPort): PortInfo {
  return { path, description: [manufacturer, serialNumber].filter(Boolean).join(', ') };
}

/** Never opens a port: that would raise DTR, and can change the settings of whoever is using it. */
export async function listPorts(driver: Driver = systemDriver): Promise<Result<'listPorts'>> {
  try {
    const listed = await driver.list();
    // USB adapters first: a Linux PC lists dozens of built-in ports that are not there.
    listed.sort(
      (a, b) =>
        Number(!a.vendorId) - Number(!b.vendorId) || a.path.localeCompare(b.path, 'en', { numeric: true }),
    );
    return { ports: listed.map(describe), failure: null };
  } catch {
    const names = await readdir('/dev').catch(() => []);
    const ports = names
      .filter((name) => /^tty(USB|ACM)\d+$/.test(name))
      .map((name) => ({ path: `/dev/${name}`, description: '' }));
    return { ports, failure: ports.length > 0 ? null : 'The system gives no list of ports. Type the path.' };
  }
}

export async function identify(path: string, driver: Driver): Promise<ListedPort | undefined> {
  const real = await realpath(path).catch(() => path);
  if (real.startsWith('/dev/pts/')) return undefined;
  const listed = await driver.list().catch(() => []);
  return listed.find((port) => port.path.toLowerCase() === real.toLowerCase());
}

/** Where the same adapter is now. The ports of one multi-port adapter share a serial number. */
export async function findAgain(known: ListedPort, driver: Driver): Promise<string | undefined> {
  const listed = await driver.list().catch(() => []);
  const same = listed.filter(
    (port) => port.serialNumber === known.serialNumber && port.pnpId === known.pnpId,
  );
  return (same.length === 1 ? same[0] : same.find((port) => port.path === known.path))?.path;
}
