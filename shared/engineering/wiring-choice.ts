export const FAR_ENDS = ['device', 'bus', 'hmi', 'terminal', 'modem'] as const;
export type FarEnd = (typeof FAR_ENDS)[number];

/** The connector on the far device itself. */
export const CONNECTORS = [
  'rj45',
  'screw',
  'db9-female',
  'db9-male',
  'db15-female',
  'db25-female',
  'db25-male',
] as const;
export type Connector = (typeof CONNECTORS)[number];

export interface WiringChoice {
  farEnd: FarEnd;
  connector: Connector;
}
