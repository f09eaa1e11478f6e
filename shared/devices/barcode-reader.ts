import { activeStopCharacters } from '../config/channel';
import { Alarm, type Cancel } from '../line/clock';
import { characterMs } from '../line/format';
import type { Port } from '../line/port';
import type { Random } from '../line/random';
import { latin1Bytes } from '../text/bytes';

const PAUSE_MS = 1000;

/** An EAN-13 from the range kept for use inside a company. */
function barcode(random: Random): string {
  const digits = [2, 0, ...Array.from({ length: 10 }, () => Math.floor(random() * 10))];
  const sum = digits.reduce((total, digit, i) => total + digit * (i % 2 ? 3 : 1), 0);
  return [...digits, (10 - (sum % 10)) % 10].join('');
}

/** Sends a code about once a second, ended the way the channel expects. */
export function startBarcodeReader({ line, clock, channel }: Port, random: Random): Cancel {
  const alarm = new Alarm(clock);
  const [stop] = activeStopCharacters(channel);
  const ending = stop ? String.fromCharCode(stop.code) : channel.stopOnSilenceMs === null ? '\r\n' : '';
  const scan = (): void => {
    const bytes = latin1Bytes(barcode(random) + ending);
    line.write(bytes);
    alarm.set(
      clock.now() + bytes.length * characterMs(channel) + (channel.stopOnSilenceMs ?? 0) + PAUSE_MS,
      scan,
    );
  };
  alarm.set(clock.now() + PAUSE_MS / 4, scan);
  return () => alarm.clear();
}
