import type { Adapter } from '../config/adapter';
import type { Channel } from '../config/channel';
import type { Clock } from './clock';
import type { Line } from './line';

/** All that a protocol needs to run on a line. */
export interface Port {
  line: Line;
  clock: Clock;
  channel: Channel;
  adapter: Adapter;
}
