<!-- Two sources side by side, with their shared passages marked. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import type { Api } from '$lib/api/types';
  import Source from '$lib/code/Source.svelte';
  import { Button, Card, Loaded, Notice, Page } from '$lib/components';
  import { formatSpan } from '$lib/format';
  import Status from '$lib/report/Status.svelte';
  import { followResults } from '$lib/results.svelte';
  import { route } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { numberOf } from '../submissions/list.svelte';
  import { t as submissions } from '../submissions/text';
  import { common } from '../text';
  import Dismiss from './similarity/Dismiss.svelte';
  import { restore } from './similarity/exclusions';
  import NewTemplate from './similarity/NewTemplate.svelte';
  import { t as all } from './text';

  let { id }: { id: string } = $props();

  const t = all.similarity;
  const contest = getJuryContest();
  const other = $derived(route.parameters.get('with') ?? id);
  const comparison = followResults(contest.id, () =>
    unwrap(
      api.GET('/api/v1/submissions/{submission}/similarity/{other}', {
        params: { path: { submission: id, other } },
      }),
    ),
  );
  contest.turnTo(() => comparison.value?.first.submission.contest);
  let open: 'dismiss' | 'template' | undefined = $state();
  const onclose = () => (open = undefined);

  const isShared = ({ passages }: Api['SideBySide'], side: 'first' | 'second', line: number) =>
    passages.some((it) => it[side].from <= line && line <= it[side].to);
  const sharedCode = (both: Api['SideBySide']) =>
    both.first.text
      .split('\n')
      .filter((_, index) => isShared(both, 'first', index + 1))
      .join('\n');
</script>

<Loaded resource={comparison}>
  {#snippet children(both)}
    {@const pair = { first: both.first.submission, second: both.second.submission }}
    <Page
      title={t.title(both.first.submission.team_name, both.second.submission.team_name)}
      hint={[contest.problem(both.first.submission.problem)?.name, t.passages(both.passages.length)]
        .filter(Boolean)
        .join(' · ')}
      back={{ href: juryLink('similarity'), label: common.sections.similarity }}
    >
      {#snippet actions()}
        {#if both.passages.length > 0}
          <Button onclick={() => (open = 'template')}>{t.sharedIsTemplate}</Button>
        {/if}
        {#if !both.dismissal}<Button onclick={() => (open = 'dismiss')}>{t.dismiss}</Button>{/if}
      {/snippet}
      {#if both.dismissal}
        <Notice>
          {t.dismissedBy(both.dismissal.by, both.dismissal.reason)}
          {#snippet actions()}<Button small onclick={() => restore(pair)}>
              {t.restore}
            </Button>{/snippet}
        </Notice>
      {/if}
      <div class="columns" style:--source-height="none">
        {#each ['first', 'second'] as const as side (side)}
          {@const { submission, text, is_cut } = both[side]}
          {@const name = submissions.one(numberOf(submission))}
          <Card
            title={`${submission.team_name} · #${numberOf(submission)}`}
            hint="{formatSpan(submission.contest_time)} · {contest.languageName(
              submission.language,
            )}"
            flush
          >
            {#snippet actions()}
              <Status {submission} isScored={contest.isScored} />
              <Button
                small
                label={common.on(strings.open, name)}
                href={juryLink('submissions', submission.id)}
              >
                {strings.open}
              </Button>
            {/snippet}
            <Source
              {text}
              mode={contest.syntaxMode(submission.language)}
              label={strings.report.source(name)}
              marks={(line) => isShared(both, side, line)}
            />
            {#if is_cut}<Notice>{t.cut}</Notice>{/if}
          </Card>
        {/each}
      </div>
    </Page>
    {#if open === 'dismiss'}
      <Dismiss {pair} {onclose} />
    {:else if open === 'template'}
      <NewTemplate from={{ submission: pair.first.id, text: sharedCode(both) }} {onclose} />
    {/if}
  {/snippet}
</Loaded>
