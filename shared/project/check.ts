import { checkAdapter, checkChannel, checkCpu } from '../config/validate';
import { warning, type Problem } from '../config/problem';
import { checkForm } from '../cpu/forms';
import { checkChannelName } from '../cpu/names';
import { checkTask } from '../cpu/task';
import { checkRequests } from '../cpu/requests';
import { checkBench } from '../devices/config';
import { quote } from '../text/words';
import type { Project } from './project';

export function checkProject(project: Project): Problem[] {
  return [
    ...checkCpu(project.cpu),
    ...checkChannel(project.channel, project.cpu.edition),
    ...checkAdapter(project.adapter),
    ...checkRequests(project.requests ?? []),
    ...checkBench(project.virtualLine),
    ...checkTask(project.task),
    ...checkChannelName(project.channelName),
    ...project.exchanges.flatMap(checkForm),
    ...project.unknownKeys.map(({ path }) =>
      warning(
        path.join('.'),
        `${quote(path.join('.'))} is not a setting and has no effect. Check its spelling in the file.`,
      ),
    ),
  ];
}
