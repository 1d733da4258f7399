<!-- One problem's page, with a tab for each aspect that can be edited. -->
<script lang="ts">
  import { address, api, isUnreachable, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Loaded, Notice, Page, ProblemTag, Tabs, toast } from '$lib/components';
  import { Download, Pause, Play, RefreshCw } from '$lib/icons';
  import { route } from '$lib/router.svelte';
  import { getJuryContest, isWorking, juryLink } from '../jury-contest.svelte';
  import { optionsOf } from '../options';
  import TaskProgress from '../components/TaskProgress.svelte';
  import Warnings from '../components/Warnings.svelte';
  import SharePoints from '../problems/SharePoints.svelte';
  import NewRejudge from '../rejudges/NewRejudge.svelte';
  import { common } from '../text';
  import Checking from './Checking.svelte';
  import General from './General.svelte';
  import Limits from './Limits.svelte';
  import Scoring from './Scoring.svelte';
  import Solutions from './Solutions.svelte';
  import Stages from './Stages.svelte';
  import StatementTab from './StatementTab.svelte';
  import Tests from './Tests.svelte';
  import { t } from './text';
  import UnusedFiles from './UnusedFiles.svelte';

  let { id }: { id: string } = $props();

  /** Begins the warnings that the list of unused files stands in for. */
  const UNUSED_FILES_WARNING = 'Not used: ';

  const contest = getJuryContest();
  const pages = {
    statement: StatementTab,
    tests: Tests,
    solutions: Solutions,
    limits: Limits,
    checking: Checking,
    scoring: Scoring,
    stages: Stages,
    general: General,
  };
  const tabs = optionsOf(t.tabs);
  const tab = $derived(tabs.find(([it]) => it === route.parameters.get('tab'))?.[0] ?? 'statement');
  const Shown = $derived(pages[tab]);

  const problem = $derived(contest.problem(id));
  const version = $derived(problem?.jury?.version);
  const content = new Resource(() => {
    void version;
    return unwrap(
      api.GET(
        '/api/v1/contests/{contest}/problems/{problem}/content',
        contest.problemRequestOptions(id),
      ),
    );
  });
  const draftName = (form: string) => `problem:${contest.id}:${id}:${form}`;
  let isRejudging = $state(false);
  let importNumber: number | undefined = $state();
  const importing = $derived(contest.tasks.value?.find((it) => it.number === importNumber));

  /** The last save that got no response. The server may have carried it out. */
  let unanswered: { edits: string; base: number } | undefined;

  async function save({ version }: Api['ContentView'], ...edits: Api['ProblemEdit'][]) {
    if (edits.length === 0) return toast(t.unchanged, { tone: 'neutral' });
    // Only the very same request is known to the server as a repeat.
    const sent = JSON.stringify(edits);
    const base = unanswered?.edits === sent ? unanswered.base : version;
    unanswered = undefined;
    const { warnings } = await unwrap(
      api.POST('/api/v1/contests/{contest}/problems/{problem}/content', {
        ...contest.problemRequestOptions(id),
        body: { base, edits, merges: true },
      }),
    ).catch((error: unknown) => {
      if (isUnreachable(error)) unanswered = { edits: sent, base };
      throw error;
    });
    await contest.problems.refresh();
    await content.refresh();
    if (warnings.length === 0) toast(t.saved);
    else toast(t.saved, { tone: 'warn', detail: warnings.join(' ') });
  }

  async function reimport() {
    importNumber = (
      await unwrap(
        api.POST(
          '/api/v1/contests/{contest}/problems/{problem}/link',
          contest.problemRequestOptions(id),
        ),
      )
    ).number;
  }

  const setPaused = (settings: Api['ProblemSettings'], is_paused: boolean) =>
    unwrap(
      api.PUT('/api/v1/contests/{contest}/problems/{problem}', {
        ...contest.problemRequestOptions(id),
        body: { ...settings, is_paused, base: settings },
      }),
    );
</script>

<Loaded resource={content}>
  {#snippet children(view)}
    {#if problem?.jury}
      {@const { settings, format, tests, warnings, outdated_submissions, has_changed_on_disk } =
        problem.jury}
      <Page
        title={problem.name}
        hint={t.about(format, tests)}
        back={{ href: juryLink('problems'), label: common.sections.problems }}
      >
        {#snippet before()}<ProblemTag {problem} large />{/snippet}
        {#snippet actions()}
          <Button
            icon={Download}
            download
            href={address('/api/v1/contests/{contest}/problems/{problem}/package', {
              contest: contest.id,
              problem: id,
            })}
          >
            {t.export}
          </Button>
          <Button
            icon={settings.is_paused ? Play : Pause}
            onclick={() => setPaused(settings, !settings.is_paused)}
          >
            {settings.is_paused ? t.resume : t.pause}
          </Button>
          <Button icon={RefreshCw} onclick={() => (isRejudging = true)}>
            {t.rejudge}
          </Button>
        {/snippet}
        {#if settings.is_paused}<Notice tone="warn" icon={Pause}>{t.paused}</Notice>{/if}
        <SharePoints only={id} />
        {#if importing}<TaskProgress task={importing} />{/if}
        {#if has_changed_on_disk && !isWorking(importing)}
          <Notice tone="accent">
            {t.changedOnDisk}
            {#snippet actions()}<Button small kind="primary" onclick={reimport}>
                {t.reimport}
              </Button>{/snippet}
          </Notice>
        {/if}
        {#if outdated_submissions > 0}
          <div class="sticky-notice">
            <Notice>
              {t.outdated(outdated_submissions)}
              {#snippet actions()}<Button small kind="primary" onclick={() => (isRejudging = true)}>
                  {t.rejudgeNow}
                </Button>{/snippet}
            </Notice>
          </div>
        {/if}
        <Warnings warnings={warnings.filter((it) => !it.startsWith(UNUSED_FILES_WARNING))} />
        <UnusedFiles {view} {save} />
        <Tabs
          label={problem.name}
          {tabs}
          bind:current={
            () => tab, (next) => location.replace(`${juryLink('problems', id)}?tab=${next}`)
          }
        >
          <Shown {problem} {settings} {view} {save} {draftName} />
        </Tabs>
      </Page>
    {/if}
  {/snippet}
</Loaded>

{#if isRejudging}<NewRejudge
    selection={{ problems: [id] }}
    onclose={() => (isRejudging = false)}
  />{/if}

<style>
  /* Keep the rejudge notice visible, because a test is often edited far down the page. */
  .sticky-notice {
    position: sticky;
    z-index: 4;
    top: calc(var(--bar-height) + var(--space-2));
    border-radius: var(--radius);
    background: var(--page);
  }
</style>
