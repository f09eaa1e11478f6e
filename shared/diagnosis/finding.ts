export type FindingId =
  | 'wrong-speed-or-parity'
  | 'ascii-against-rtu'
  | 'echo'
  | 'absent-slave'
  | 'response-time-too-short'
  | 'duplicate-slave'
  | 'second-master'
  | 'illegal-address'
  | 'unsupported-function'
  | 'refused-request'
  | 'wrong-slave-number'
  | 'cut-off-replies'
  | 'noise';

export interface Finding {
  id: FindingId;
  message: string;
  evidence: string;
  /** The next thing to try. */
  advice: string;
  /** Other causes that the same evidence fits. */
  alternatives: string[];
  /** A record that shows it. */
  frameId?: number;
}

/** Higher comes first. A cause that can produce another's symptoms outweighs it. */
export type Weighted = Finding & { weight: number };
