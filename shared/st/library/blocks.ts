import type { Named } from '../scope';
import type { BlockType } from '../type-names';
import { AT_START, numberOf, setterOf, valueAt, type Place } from '../values';

type Block = Extract<Named, { kind: 'block' }>;

/** What a block remembers between calls. */
const STATE = { input: 0, startMs: 1, timing: 2 };

export function blockPlace(block: Block, name: string): Place | undefined {
  const cell = block.fields[name];
  return cell && { ...cell, offset: AT_START };
}

/** Given the input, the last input, and whether the time is running: does the time start, stop, or go on? */
const TIMERS: Partial<
  Record<
    BlockType,
    (input: number, before: number, timing: number, elapsed: boolean) => 'start' | 'clear' | undefined
  >
> = {
  TON: (input, before) => (input ? (before ? undefined : 'start') : 'clear'),
  TOF: (input, before) => (input ? 'clear' : before ? 'start' : undefined),
  TP: (input, before, timing, elapsed) =>
    input && !before && (!timing || elapsed) ? 'start' : !input && elapsed ? 'clear' : undefined,
};

/** One call of a timer or an edge detector, once its inputs have been given. */
export function blockStep(block: Block, nowMs: () => number): () => void {
  const { type, state } = block;
  const place = (name: string): Place => blockPlace(block, name) as Place;
  const getter = (name: string): (() => number) => numberOf(valueAt(place(name), { from: 0, to: 0 })).get;
  const setOutput = setterOf(place('Q'));
  const timer = TIMERS[type];
  if (!timer) {
    const clock = getter('CLK');
    return () => {
      setOutput(Number(clock() !== state[STATE.input] && clock() === (type === 'R_TRIG' ? 1 : 0)));
      state[STATE.input] = clock();
    };
  }
  const [input, preset, setElapsed] = [getter('IN'), getter('PT'), setterOf(place('ET'))];
  const elapsedMs = (): number =>
    state[STATE.timing] ? Math.min(preset(), Math.floor(nowMs() - (state[STATE.startMs] ?? 0))) : 0;
  return () => {
    const action = timer(input(), state[STATE.input] ?? 0, state[STATE.timing] ?? 0, elapsedMs() >= preset());
    if (action) state.set([nowMs(), Number(action === 'start')], STATE.startMs);
    state[STATE.input] = input();
    const timing = state[STATE.timing] === 1;
    const running = timing && elapsedMs() < preset();
    setElapsed(elapsedMs());
    setOutput(Number(type === 'TON' ? timing && !running : running || (type === 'TOF' && input() === 1)));
  };
}
