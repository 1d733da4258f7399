// How a conflict names each of a contest's settings and its values.

import type { Api } from '$lib/api/types';
import type { Labels } from '$lib/draft.svelte';
import { formatBytes, formatNumber, formatSpan, SECOND } from '$lib/format';
import { t as kinds } from '$lib/kinds/text';
import { chosenFrom } from '../options';
import { t as sittings } from '../sittings/text';
import { awardingLabels } from '../rankings/labels';
import { t } from './text';

export const labels: Labels = {
  name: t.name,
  purpose: chosenFrom(kinds.label, kinds.names),
  own_time: [t.ownTime.on, (it: Api['OwnTime']) => formatSpan(it.length)],
  'own_time.length': [t.ownTime.length, formatSpan],
  machine_rule: chosenFrom(sittings.rule, sittings.rules),
  counted: chosenFrom(t.counted, t.counteds),
  tokens: [t.tokens.on, (it: Api['TokenSupply']) => `${t.tokens.initial}: ${it.initial}`],
  'tokens.initial': t.tokens.initial,
  'tokens.gain': t.tokens.gain,
  'tokens.interval': [t.tokens.interval, formatSpan],
  'tokens.max_held': t.tokens.maxHeld,
  'tokens.max_used': t.tokens.maxUsed,
  'tokens.gap': [t.tokens.gap, formatSpan],
  max_submissions_per_problem: t.maxPerProblem,
  max_submissions: t.maxSubmissions,
  'lengths.duration': [t.duration, formatSpan],
  'lengths.freeze': [t.freeze, formatSpan],
  is_open: t.isOpen,
  rules: [t.kind, ({ kind }: Api['Rules']) => t.kinds[kind]],
  'rules.time_from': chosenFrom(t.timeFrom, t.timeFroms),
  'rules.penalty_minutes': t.penalty,
  'rules.counts': chosenFrom(t.counts, t.countings),
  'rules.decimals': t.decimals,
  ...awardingLabels,
  feedback: chosenFrom(t.feedback, t.feedbacks),
  board: chosenFrom(t.board, t.boards),
  languages: t.languages,
  question_categories: t.questionCategories,
  overrides_need_password: t.overridesNeedPassword,
  submit_gap: [t.gap, (gap: number) => formatNumber(gap / SECOND)],
  max_source_bytes: [t.size, formatBytes],
  'share.priority': t.priority,
  'share.weight': t.weight,
};
