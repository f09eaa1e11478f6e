import type { ReactElement } from 'react';
import type { BenchConfig } from '@shared/devices/config';
import { Tick } from '../controls/Ticks';
import { edit, useProject } from '../project/store';

export function changeBench(change: Partial<BenchConfig>): void {
  edit(({ virtualLine }) => ({ virtualLine: { ...virtualLine, ...change } }));
}

export function NoiseTick(): ReactElement {
  const noise = useProject((state) => state.project.virtualLine.noise);
  return <Tick label="Line noise" checked={noise} onChange={(on) => changeBench({ noise: on })} />;
}
