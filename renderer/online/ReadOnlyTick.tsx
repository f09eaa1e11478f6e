import type { ReactElement } from 'react';
import { call } from '../bridge/host';
import { Tick } from '../controls/Ticks';
import { report } from '../shell/messages';
import { useTarget } from './store';

export function ReadOnlyTick(): ReactElement {
  const readOnly = useTarget((target) => target.readOnly);
  const change = (on: boolean): void => {
    useTarget.setState({ readOnly: on });
    call('setPreferences', { readOnly: on }).catch(report);
  };
  return (
    <span title="Send nothing that could change another device: no write, no remote reset, no text.">
      <Tick label="Read-only" checked={readOnly} onChange={change} />
    </span>
  );
}
