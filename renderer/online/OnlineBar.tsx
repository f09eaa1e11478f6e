import Button from '@mui/material/Button';
import { lazy, Suspense, type ReactElement } from 'react';
import { Select } from '../controls/Select';
import { runAction } from '../shell/actions';
import { useIsLocked, useIsOnline, useOnline, useTarget } from './store';

const PortField = lazy(() => import('./PortField'));

const LINES = [
  ['virtual', 'Virtual line'],
  ['serial', 'Serial port'],
] as const;

function Led(): ReactElement {
  const active = useOnline((live) => live.status?.active ?? false);
  return (
    <span
      className="row led"
      data-testid="ser-com"
      data-active={active}
      role="img"
      aria-label={`SER COM: ${active ? 'traffic' : 'no traffic'}`}
    >
      <i />
      SER COM
    </span>
  );
}

export function OnlineBar(): ReactElement {
  const line = useTarget((target) => target.line);
  const online = useIsOnline();
  const locked = useIsLocked();
  return (
    <div className="row">
      <Led />
      <Select
        label="Run on"
        bare
        value={line}
        choices={LINES}
        disabled={locked}
        onChange={(next) => useTarget.setState({ line: next })}
      />
      {line === 'serial' && (
        <Suspense>
          <PortField disabled={locked} />
        </Suspense>
      )}
      <Button
        variant={online ? 'outlined' : 'contained'}
        style={{ width: 104 }}
        onClick={() => runAction('toggleOnline')}
      >
        {online ? 'Disconnect' : 'Connect'}
      </Button>
    </div>
  );
}
