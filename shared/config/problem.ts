import { inRange, type Range } from '../text/numbers';

export interface Problem {
  /** The key in the project file, such as `channel.retries` or `requests.0.count`. */
  field: string;
  severity: 'error' | 'warning';
  message: string;
}

export function error(field: string, message: string): Problem {
  return { field, severity: 'error', message };
}

export function warning(field: string, message: string): Problem {
  return { field, severity: 'warning', message };
}

export function errorsIn(problems: Problem[]): Problem[] {
  return problems.filter((problem) => problem.severity === 'error');
}

export function checkRange(field: string, label: string, value: number, range: Range, unit = ''): Problem[] {
  if (inRange(value, range)) return [];
  const steps = range.step ? `, in steps of ${range.step}` : '';
  const given = Number.isNaN(value) ? '' : `, not ${value}`;
  return [
    error(field, `${label} must be a whole number from ${range.min} to ${range.max}${unit}${steps}${given}.`),
  ];
}
