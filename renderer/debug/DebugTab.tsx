import Button from '@mui/material/Button';
import type { ReactElement } from 'react';
import { UNMEASURED_ON_SERIAL } from '@shared/api/live';
import { CHARACTER_COUNTERS } from '@shared/character/character-port';
import type { Protocol } from '@shared/config/channel';
import { COUNTER_INFO, type CounterKey } from '@shared/cpu/counter-names';
import { MODBUS_COUNTERS } from '@shared/modbus/counters';
import { call } from '../bridge/host';
import { Icon } from '../controls/Icon';
import { Zone } from '../controls/Zone';
import { NoiseTick } from '../line/NoiseTick';
import { useOnline } from '../online/store';
import { PollingHint } from '../requests/PollingHint';
import { attempt } from '../shell/messages';
import './debug.css';

function Counter({
  name,
  protocol,
  serial,
}: {
  name: CounterKey;
  protocol: Protocol;
  serial: boolean;
}): ReactElement {
  const value = useOnline((live) => live.counters[name]);
  const { label, word, fault, meaning, asMaster = meaning } = COUNTER_INFO[name];
  const unmeasured = serial && UNMEASURED_ON_SERIAL.includes(name);
  const raised = fault && Boolean(value);
  return (
    <li className="counter" data-unmeasured={unmeasured}>
      <div className="grow">
        <div>
          <strong>{label}</strong> <span className="mono muted">%MW0.0.0.{word}</span>
        </div>
        <div className="muted">
          {unmeasured
            ? 'Not measured: the serial driver does not report these errors.'
            : protocol === 'master'
              ? asMaster
              : meaning}
        </div>
      </div>
      <div className={raised ? 'figure row warning' : 'figure row'}>
        {raised && <Icon name="warning" />}
        <span data-testid={`counter-${name}`}>{value}</span>
      </div>
    </li>
  );
}

export default function DebugTab(): ReactElement | null {
  const protocol = useOnline((live) => live.status?.protocol);
  const serial = useOnline((live) => live.status?.target.line === 'serial');
  if (!protocol) return null;
  const character = protocol === 'character';
  return (
    <div className="stack narrow">
      {!character && (
        <Zone caption="Type">
          <strong>{protocol === 'master' ? 'Master' : 'Slave'}</strong>
        </Zone>
      )}
      <Zone caption={character ? 'Errors' : 'Counters'}>
        <ul className="counters">
          {(character ? CHARACTER_COUNTERS : MODBUS_COUNTERS).map((name) => (
            <Counter key={name} name={name} protocol={protocol} serial={serial} />
          ))}
        </ul>
        <div className="row wrap">
          <Button onClick={() => attempt(() => call('resetCounters', {}))}>Reset counters</Button>
          {!serial && <NoiseTick />}
          <span className="muted">
            {serial &&
              !character &&
              'A parity or framing error is counted only when it spoils the checksum. '}
            Each counter wraps after 65535.
          </span>
        </div>
      </Zone>
      {protocol === 'master' && <PollingHint />}
    </div>
  );
}
