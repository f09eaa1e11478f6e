import { latin1Bytes, u8 } from '../text/bytes';
import { DEVICE_ID_MEI, EXCEPTION, FUNCTION } from './codes';
import type { Served } from './data-services';

export interface Identity {
  vendor: string;
  product: string;
  revision: string;
}

const RUNNING = 0xff;
/** Basic identification, by stream and one object at a time. */
const CONFORMITY = 0x81;
const ONE_OBJECT = 4;

export function serveSlaveId(request: Uint8Array, slave: number, { vendor, product }: Identity): Served {
  if (request.length !== 1) return EXCEPTION.value;
  const text = latin1Bytes(`${vendor} ${product}`);
  return Uint8Array.of(FUNCTION.slaveId, text.length + 2, slave, RUNNING, ...text);
}

export function serveDeviceId(request: Uint8Array, { vendor, product, revision }: Identity): Served {
  if (request.length > 1 && request[1] !== DEVICE_ID_MEI) return EXCEPTION.function;
  const access = u8(request, 2);
  if (request.length !== 4 || access < 1 || access > ONE_OBJECT) return EXCEPTION.value;
  const objects = [vendor, product, revision].map((text, id) => [id, text.length, ...latin1Bytes(text)]);
  const id = u8(request, 3);
  if (access === ONE_OBJECT && id >= objects.length) return EXCEPTION.address;
  // A stream that is asked for an unknown object starts from the first.
  const chosen =
    access === ONE_OBJECT ? objects.slice(id, id + 1) : objects.slice(id < objects.length ? id : 0);
  return Uint8Array.of(
    FUNCTION.deviceId,
    DEVICE_ID_MEI,
    access,
    CONFORMITY,
    0,
    0,
    chosen.length,
    ...chosen.flat(),
  );
}
