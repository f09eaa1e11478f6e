import type { Injector } from '../line/faults';
import { u8 } from '../text/bytes';
import { encodeFrame, type Direction, type Frame, type Framing, type Junk, type Message } from './frame';

type Unsent = Omit<Frame, 'startMs' | 'endMs'> | Omit<Junk, 'startMs' | 'endMs'>;

/** The frame to send for a message, damaged if an injected fault strikes. */
export function frameToSend(
  message: Message,
  direction: Direction,
  framing: Framing,
  faults: Injector | undefined,
): Unsent {
  // Never on a request: that would be a read or a write of a slave that nobody chose.
  const renumbered = direction === 'reply' && faults?.strikes('wrong-number');
  const sent = renumbered ? { slave: ((message.slave + 99) % 247) + 1, pdu: message.pdu } : message;
  const bytes = encodeFrame(sent, framing);
  if (faults?.strikes('cut-off'))
    return { kind: 'junk', cause: 'cut-off', continued: false, bytes: bytes.slice(0, -3) };
  if (!faults?.strikes('bad-checksum')) return { kind: 'frame', ...sent, bytes };
  if (framing === 'rtu') bytes[bytes.length - 2] = u8(bytes, bytes.length - 2) ^ 0xff;
  else bytes[bytes.length - 3] = bytes[bytes.length - 3] === 0x30 ? 0x31 : 0x30;
  return { kind: 'junk', cause: 'checksum', continued: false, bytes };
}
