import { errorsIn } from '@shared/config/problem';
import { call } from '../bridge/host';
import { settleFocusedField } from '../project/files';
import { problemsOf, useProject } from '../project/store';
import { showField, showTab, useNavigation } from '../shell/navigation';
import { useOnline, useTarget } from './store';

async function connect(): Promise<void> {
  settleFocusedField();
  const state = useProject.getState();
  const [error] = errorsIn(problemsOf(state));
  if (error) {
    showField(error.field);
    throw new Error(`Still offline. ${error.message}`);
  }
  const { line } = useTarget.getState();
  const path = useTarget.getState().path.trim();
  if (line === 'serial' && path === '')
    throw new Error('Choose a serial port from the list, or type its path.');
  useTarget.setState({ connecting: true });
  try {
    await call('connect', { project: state.project, target: line === 'serial' ? { line, path } : { line } });
  } finally {
    useTarget.setState({ connecting: false });
  }
  if (useNavigation.getState().tab === 'config') showTab('debug');
  if (line === 'serial') await call('setPreferences', { port: path });
}

export async function toggleOnline(): Promise<void> {
  if (useTarget.getState().connecting) return;
  if (useOnline.getState().status) await call('disconnect', {});
  else await connect();
}
