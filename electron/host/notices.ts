import type { Notice } from '@shared/api/live';

export const ECHO_NOTICE: Notice = {
  id: 'echo',
  severity: 'warning',
  message: 'The adapter seems to echo what it sends. Turn on echo removal (the Adapter tab, or --echo).',
};

export const LISTEN_ONLY_NOTICE: Notice = {
  id: 'listen-only',
  severity: 'warning',
  message: 'A master put this slave in listen-only mode (08/04). It answers nothing until it gets 08/01.',
};

export const STOPPED_NOTICE: Notice = {
  id: 'stopped',
  severity: 'info',
  message: 'The virtual CPU is in STOP, so its program does not run. Run is in the Program tab.',
};

export function shortSilenceNotice(silenceMs: number, latencyMs: number): Notice {
  return {
    id: 'short-silence',
    severity: 'info',
    message: `A message ends after ${latencyMs} ms of silence here, not ${silenceMs}: an adapter may hold bytes back that long. For a quicker adapter, lower the latency allowance (the Adapter tab, or --latency).`,
  };
}
