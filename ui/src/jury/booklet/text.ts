// The text of the statement booklet.

import { count } from '$lib/text/plural';

export const t = {
  hint: 'Each problem starts on a new page.',
  title: (contest: string) => `${contest}: statements`,
  cover: 'Cover',
  summary: (problems: number, duration: string) => `${count(problems, 'problem')} · ${duration}`,
  keepClosed: 'Do not open before the contest starts.',
  missing: (labels: string[]) => `There is no statement for ${labels.join(', ')}.`,
  otherLanguage: (labels: string[]) =>
    `The statement of ${labels.join(', ')} is in another language.`,
};
