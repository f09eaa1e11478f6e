import { lazy, type ComponentType } from 'react';
import { protocolOf, type Protocol } from '@shared/config/channel';
import { ConfigTab } from '../config/ConfigTab';
import type { IconName } from '../controls/Icon';
import { useOnline } from '../online/store';
import { problemsOf, useProject } from '../project/store';
import { tabOfField, useNavigation, type TabId } from './navigation';

export interface Tab {
  id: TabId;
  label: string;
  Panel: ComponentType;
  onlineOnly?: boolean;
  /** Shown only while the channel runs this protocol. */
  protocol?: Protocol;
}

export interface TreeNode {
  label: string;
  icon: IconName;
  child?: boolean;
  tabs: [Tab, ...Tab[]];
}

const CHANNEL: TreeNode = {
  label: 'Channel 0',
  icon: 'channel',
  child: true,
  tabs: [
    { id: 'config', label: 'Config', Panel: ConfigTab },
    { id: 'debug', label: 'Debug', Panel: lazy(() => import('../debug/DebugTab')), onlineOnly: true },
    {
      id: 'requests',
      label: 'Requests',
      Panel: lazy(() => import('../requests/RequestsTab')),
      protocol: 'master',
    },
    { id: 'memory', label: 'Memory', Panel: lazy(() => import('../memory/MemoryTab')) },
    {
      id: 'terminal',
      label: 'Terminal',
      Panel: lazy(() => import('../terminal/TerminalTab')),
      protocol: 'character',
    },
    { id: 'exchanges', label: 'Exchanges', Panel: lazy(() => import('../exchanges/ExchangesTab')) },
  ],
};

/** The tree at the left, and the tabs of each node. A new panel is one line here. */
export const TREE: TreeNode[] = [
  {
    label: 'Serial Port',
    icon: 'port',
    tabs: [
      { id: 'description', label: 'Description', Panel: lazy(() => import('../description/DescriptionTab')) },
      { id: 'objects', label: 'I/O objects', Panel: lazy(() => import('../cpu/ObjectsTab')) },
      { id: 'wiring', label: 'Wiring', Panel: lazy(() => import('../description/WiringTab')) },
      { id: 'parts', label: 'Cables and accessories', Panel: lazy(() => import('../description/PartsTab')) },
    ],
  },
  CHANNEL,
  {
    label: 'Diagnosis',
    icon: 'search',
    tabs: [
      { id: 'traffic', label: 'Traffic', Panel: lazy(() => import('../traffic/TrafficTab')) },
      { id: 'findings', label: 'Findings', Panel: lazy(() => import('../findings/FindingsTab')) },
      { id: 'scan', label: 'Scan', Panel: lazy(() => import('../scan/ScanTab')) },
      { id: 'decode', label: 'Decode', Panel: lazy(() => import('../traffic/DecodeTab')) },
    ],
  },
  {
    label: 'Processor',
    icon: 'cpu',
    tabs: [
      { id: 'program', label: 'Program', Panel: lazy(() => import('../program/ProgramTab')) },
      { id: 'variables', label: 'Variables', Panel: lazy(() => import('../program/VariablesTab')) },
      { id: 'tables', label: 'Animation tables', Panel: lazy(() => import('../tables/TablesTab')) },
      { id: 'control', label: 'Task and state', Panel: lazy(() => import('../cpu/ControlTab')) },
    ],
  },
  {
    label: 'Engineering',
    icon: 'ruler',
    tabs: [
      { id: 'timing', label: 'Exchange times', Panel: lazy(() => import('../engineering/TimingTab')) },
      { id: 'kw', label: '%KW', Panel: lazy(() => import('../engineering/KwTab')) },
      { id: 'compare', label: 'Compare', Panel: lazy(() => import('../engineering/CompareTab')) },
      {
        id: 'documentation',
        label: 'Documentation',
        Panel: lazy(() => import('../engineering/DocumentationTab')),
      },
    ],
  },
  {
    label: 'Line',
    icon: 'line',
    tabs: [
      { id: 'virtualLine', label: 'Virtual line', Panel: lazy(() => import('../line/VirtualLineTab')) },
      { id: 'adapter', label: 'Adapter', Panel: lazy(() => import('../line/AdapterTab')) },
    ],
  },
  {
    label: 'Help',
    icon: 'help',
    tabs: [{ id: 'help', label: 'Help', Panel: lazy(() => import('../help/HelpTab')) }],
  },
];

export interface View {
  node: TreeNode;
  tabs: Tab[];
  current: Tab;
}

export function useView(): View {
  const wanted = useNavigation((navigation) => navigation.tab);
  const inForce = useOnline((live) => live.status?.protocol);
  const online = inForce !== undefined;
  const configured = useProject((state) => protocolOf(state.project.channel));
  // A tab that holds an error stays within reach, whatever the protocol.
  const faulty = useProject(problemsOf).map((problem) => tabOfField(problem.field));
  const node = TREE.find(({ tabs }) => tabs.some((tab) => tab.id === wanted)) ?? CHANNEL;
  const tabs = node.tabs.filter(
    (tab) => !tab.protocol || tab.protocol === (online ? inForce : configured) || faulty.includes(tab.id),
  );
  const current = tabs.find((tab) => tab.id === wanted && (online || !tab.onlineOnly)) ?? node.tabs[0];
  return { node, tabs, current };
}
