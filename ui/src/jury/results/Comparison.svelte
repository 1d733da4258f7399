<!-- Two sources side by side, with their shared passages marked. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import Source from '$lib/code/Source.svelte';
  import { Button, Card, Loaded, Notice, Page } from '$lib/components';
  import { formatSpan } from '$lib/format';
  import Status from '$lib/report/Status.svelte';
  import { route } from '$lib/router.svelte';
  import { strings } from '$lib/text';
  import { getJuryContest, juryLink } from '../jury-contest.svelte';
  import { numberOf } from '../submissions/list.svelte';
  import { t as submissions } from '../submissions/text';
  import { common } from '../text';
  import { t as all } from './text';

  let { id }: { id: string } = $props();

  const t = all.similarity;
  const contest = getJuryContest();
  const other = $derived(route.parameters.get('with') ?? id);
  const comparison = new Resource(() =>
    unwrap(
      api.GET('/api/v1/submissions/{submission}/similarity/{other}', {
        params: { path: { submission: id, other } },
      }),
    ),
  );
</script>

<Loaded resource={comparison}>
  {#snippet children(both)}
    <Page
      title={t.title(both.first.submission.team_name, both.second.submission.team_name)}
      hint={[contest.problem(both.first.submission.problem)?.name, t.passages(both.passages.length)]
        .filter(Boolean)
        .join(' · ')}
      back={{ href: juryLink('similarity'), label: common.sections.similarity }}
    >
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
              marks={(line) =>
                both.passages.some((it) => it[side].from <= line && line <= it[side].to)}
            />
            {#if is_cut}<Notice>{t.cut}</Notice>{/if}
          </Card>
        {/each}
      </div>
    </Page>
  {/snippet}
</Loaded>
