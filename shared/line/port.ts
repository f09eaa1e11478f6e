import type { Adapter } from '../config/adapter';
import type { Channel } from '../config/channel';
import type { Passage } from '../modbus/link';
import type { Clock } from './clock';
import type { Injector } from './faults';
import type { Line } from './line';

/** All that a protocol needs to run on a line. */
export interface Port {
  line: Line;
  clock: Clock;
  channel: Channel;
  adapter: Adapter;
  faults?: Injector;
  /** While true, nothing is sent that could change another device. */
  readOnly?: () => boolean;
  /** Told of each Modbus passage, and again whenever more is learnt about it. */
  observe?: (passage: Passage) => void;
}
