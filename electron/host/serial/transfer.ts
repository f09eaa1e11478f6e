import { readSync, writeSync } from 'node:fs';
import { errorCode } from '../files';
import type { OpenPort } from './driver';

/** How bytes get in and out of an open port. */
export interface Transfer {
  /** Reads until the port fails or is closed, then calls `onEnd`. */
  read(onData: (bytes: Uint8Array) => void, onEnd: () => void): void;
  /** Writes what the port takes without waiting, and returns the rest. */
  writeNow(bytes: Uint8Array): Uint8Array;
  /** It sees a hang-up by itself, so needs no watchdog. */
  readonly seesHangUp: boolean;
}

const READ_BYTES = 4096;

function throughBinding(port: OpenPort): Transfer {
  const buffer = Buffer.alloc(READ_BYTES);
  return {
    seesHangUp: false,
    writeNow: (bytes) => bytes,
    read(onData, onEnd) {
      const next = (): void => {
        port.read(buffer, 0, READ_BYTES).then(({ bytesRead }) => {
          if (bytesRead > 0) onData(buffer.subarray(0, bytesRead));
          next();
        }, onEnd);
      };
      next();
    },
  };
}

/**
 * The binding sends each read and write through the thread pool, which costs time in every gap, and after a
 * hang-up it reads 0 bytes for ever. The descriptor never blocks, so it is used directly.
 */
function direct(port: OpenPort, poller: NonNullable<OpenPort['poller']>): Transfer {
  const buffer = new Uint8Array(READ_BYTES);
  return {
    seesHangUp: true,
    writeNow(bytes) {
      try {
        return bytes.slice(writeSync(port.fd ?? -1, bytes));
      } catch {
        // The binding tries again, and tells a full buffer from a lost port.
        return bytes;
      }
    },
    read(onData, onEnd) {
      const readable = (failure?: Error | null): void => {
        let count = 0;
        try {
          if (!failure) count = readSync(port.fd ?? -1, buffer, 0, READ_BYTES, null);
        } catch (error) {
          if (['EAGAIN', 'EINTR'].includes(errorCode(error))) count = -1;
        }
        if (count === 0) {
          onEnd();
          return;
        }
        poller.once('readable', readable);
        if (count > 0) onData(buffer.subarray(0, count));
      };
      poller.once('readable', readable);
    },
  };
}

export function transferFor(port: OpenPort): Transfer {
  return port.poller ? direct(port, port.poller) : throughBinding(port);
}
