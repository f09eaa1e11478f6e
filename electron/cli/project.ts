import type { Role } from '@shared/devices/config';
import { checkProject } from '@shared/project/check';
import { newProject, type Project } from '@shared/project/project';
import { readProjectFile, requireProject } from '../host/project-file';
import { wire } from '../host/sessions/open';
import type { Wiring } from '../host/wiring';
import { applyLineFlags, type LineFlags } from './options';
import { tell } from './output';

/** The file, or the defaults, with the line flags on top. Warnings about a file are printed. */
export async function loadProject(file: string | undefined, flags: LineFlags): Promise<Project> {
  if (file === undefined) return applyLineFlags(newProject(), flags);
  const read = requireProject(await readProjectFile(file), file);
  const project = applyLineFlags(read.project, flags);
  for (const { severity, message } of [...read.problems, ...checkProject(project)])
    if (severity === 'warning') tell(`Warning: ${message}`);
  return project;
}

export function wireFor(project: Project, { port }: LineFlags, role: Role): Promise<Wiring> {
  if (port === undefined)
    tell('No --port is given, so this runs on the virtual line: the figures are simulated.');
  return wire(project, port === undefined ? { line: 'virtual' } : { line: 'serial', path: port }, role);
}
