import type { ReactElement } from 'react';
import type { Preferences } from '@shared/api/api';
import type { OnlineStatus } from '@shared/api/live';
import { PROTOCOL_NAMES, protocolOf } from '@shared/config/channel';
import { describeFormat } from '@shared/line/format';
import { framingOf } from '@shared/modbus/frame';
import { call } from '../bridge/host';
import { Icon } from '../controls/Icon';
import { useOnline } from '../online/store';
import { useProject } from '../project/store';
import { applyTheme, useTheme } from '../theme/store';
import { report } from './messages';

const NEXT_THEME: Record<Preferences['theme'], Preferences['theme']> = {
  system: 'light',
  light: 'dark',
  dark: 'system',
};

function describe(status: OnlineStatus | null): [state: string, text: string] {
  if (!status) return ['offline', 'Offline'];
  if (status.target.line === 'virtual')
    return ['simulated', 'Online: virtual CPU on the virtual line (simulated)'];
  return status.up
    ? ['real', `Online: virtual CPU on ${status.target.path}`]
    : ['down', `Unplugged: waiting for ${status.target.path}`];
}

export function StatusBar(): ReactElement {
  const status = useOnline((live) => live.status);
  const channel = useProject((state) => state.project.channel);
  const theme = useTheme((state) => state.choice);
  const [state, text] = describe(status);
  const protocol = status?.protocol ?? protocolOf(channel);
  const nextTheme = (): void => {
    applyTheme(NEXT_THEME[theme]);
    call('setPreferences', { theme: NEXT_THEME[theme] }).catch(report);
  };
  return (
    <footer className="row">
      <span className="state clip" data-state={state} role="status">
        {text}
      </span>
      <span className="grow" />
      <span>
        {PROTOCOL_NAMES[protocol]} {protocol === 'slave' && channel.slaveNumber}
      </span>
      {protocol !== 'character' && <span>{framingOf(channel).toUpperCase()}</span>}
      <span className="mono">{describeFormat(channel)}</span>
      <span>{channel.physicalLine.toUpperCase()}</span>
      <button className="plain-button row" onClick={nextTheme}>
        <Icon name="theme" />
        Theme: {theme}
      </button>
    </footer>
  );
}
