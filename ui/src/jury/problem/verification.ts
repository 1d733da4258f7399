// What a problem's last verification says.

import type { Api } from '$lib/api/types';
import type { Tone } from '$lib/design/tone';
import type { JuryContest } from '../jury-contest.svelte';
import { t as all } from './text';

export interface Verification {
  task: number;
  isCurrent: boolean;
  tone: Tone;
  /** A few words, for a list. */
  brief: string;
  sentence: string;
}

/** The problem's last verification that ran to its end. */
export function lastVerification(
  contest: JuryContest,
  { id, jury }: Api['ProblemView'],
): Verification | undefined {
  const t = all.verification;
  const isOwn = (it: Api['TaskView']) => it.contest === contest.id && it.subject === id;
  const task = contest.tasks.value
    ?.filter((it) => it.result?.kind === 'verification' && isOwn(it))
    .at(-1);
  if (task?.result?.kind !== 'verification') return undefined;
  const { version, disagreements, accepted, not_judged } = task.result;
  const isCurrent = version === jury?.version;
  const says = (tone: Tone, text: Pick<Verification, 'brief' | 'sentence'>) => ({
    task: task.number,
    isCurrent,
    tone,
    ...text,
  });
  if (!isCurrent) return says('neutral', t.older(version));
  if (disagreements > 0) return says('bad', t.missed(disagreements));
  if (not_judged > 0) return says('warn', t.notJudged(not_judged));
  return accepted > 0 ? says('good', t.verified) : says('warn', t.noneAccepted);
}
