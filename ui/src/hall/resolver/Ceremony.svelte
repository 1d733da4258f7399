<script lang="ts">
  import { untrack } from 'svelte';
  import { api, take } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import BoardTable from '$lib/board/BoardTable.svelte';
  import { Button, Notice, Progress } from '$lib/components';
  import { ChevronLeft, ChevronRight, Pause, Play } from '$lib/icons';
  import { link, route } from '$lib/router.svelte';
  import Stage from '../Stage.svelte';
  import Award from './Award.svelte';
  import { boardAt, scenesOf } from './scenes';
  import { t } from './text';

  let { contest, resolution }: { contest: Api['ContestView']; resolution: Api['Resolution'] } =
    $props();

  const [REVEALED_MS, PLAYING_MS] = [900, 1100];
  /** How far down the screen the row in question is kept, so that there is room to climb. */
  const HEIGHT_SHARE = 0.72;

  const { rules, problems, teams } = $derived(resolution.board);
  const scenes = $derived(scenesOf(resolution.steps));
  let wanted = $state(untrack(() => Number(route.parameters.get('scene'))) || 0);
  const position = $derived(Math.max(0, Math.min(wanted, scenes.length - 1)));
  const scene = $derived(scenes[position] ?? { applied: 0, kind: 'opening' as const });
  const step = $derived(scene.kind === 'opening' ? undefined : resolution.steps[scene.applied]);
  const { rows, medals } = $derived(boardAt(resolution, scene));
  let isPlaying = $state(false);

  const next = () => (wanted = position + 1);
  const back = () => (wanted = position - (scenes[position - 1]?.kind === 'revealed' ? 2 : 1));

  // Playing waits for a key at each award.
  $effect(() => {
    const goesOn =
      scene.kind === 'revealed' ||
      (isPlaying && scene.kind !== 'award' && scene.kind !== 'closing');
    const timer = goesOn
      ? setTimeout(next, scene.kind === 'revealed' ? REVEALED_MS : PLAYING_MS)
      : undefined;
    return () => clearTimeout(timer);
  });

  // A reload in the middle of the ceremony comes back to the same scene.
  $effect(() => {
    const address = `${link('resolver', contest.id)}?scene=${position}`;
    const timer = setTimeout(() => history.replaceState(null, '', address), 300);
    return () => clearTimeout(timer);
  });

  function follow(window: HTMLElement) {
    const height =
      window.querySelector('tbody [aria-rowindex]')?.getBoundingClientRect().height ?? 0;
    const index = rows.findIndex((row) => row.team === step?.team);
    window.scrollTo({
      top: (index + 1.5) * height - HEIGHT_SHARE * window.clientHeight,
      behavior: 'smooth',
    });
  }

  function press(event: KeyboardEvent) {
    const isOnButton =
      event.target instanceof HTMLButtonElement && [' ', 'Enter'].includes(event.key);
    // A presenter's remote control sends Page Down and Page Up.
    const actions: Record<string, (() => unknown) | undefined> = {
      ' ': next,
      Enter: next,
      ArrowRight: next,
      PageDown: next,
      ArrowLeft: back,
      PageUp: back,
      p: () => (isPlaying = !isPlaying),
    };
    const act = actions[event.key];
    if (!act || isOnButton || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    act();
  }

  const thaw = () =>
    take(
      api.POST('/api/v1/contests/{contest}/clock', {
        params: { path: { contest: contest.id } },
        body: { action: 'thaw' },
      }),
    );
</script>

<svelte:window onkeydown={press} />

<Stage title={contest.settings.name} columns={problems.length} scroll={follow}>
  {#snippet corner()}
    <div class="row controls">
      <Button kind="quiet" icon={ChevronLeft} label={t.back} onclick={back} />
      <Button
        kind="quiet"
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? t.pause : t.play}
        onclick={() => (isPlaying = !isPlaying)}
      />
      <Button kind="quiet" icon={ChevronRight} label={t.next} onclick={next} />
    </div>
  {/snippet}
  <BoardTable
    {rules}
    {problems}
    {teams}
    {rows}
    marked={step?.team}
    next={step?.kind === 'reveal' ? step.problem : undefined}
    medalOf={(team) => medals.get(team)}
  />
  {#snippet cover()}
    {#if scene.kind === 'award' && step?.kind === 'settle'}
      <Award {step} team={teams.find((it) => it.id === step.team)} {problems} />
    {/if}
  {/snippet}
  {#snippet footer()}
    {#if scene.kind === 'opening'}
      {#if contest.last_phase !== 'ended'}<Notice tone="warn">{t.early}</Notice>{/if}
      {#if resolution.unjudged > 0}<Notice tone="warn">
          {t.unjudged(resolution.unjudged)}
        </Notice>{/if}
      <Notice tone="accent">{t.keys}</Notice>
    {:else if scene.kind === 'closing'}
      <Notice tone="good">
        {t.done}
        {#snippet actions()}
          {#if session.isAdmin && contest.is_frozen && contest.last_phase === 'ended'}<div
              class="thaw"
            >
              <Button onclick={thaw}>{t.thaw}</Button>
            </div>{/if}
        {/snippet}
      </Notice>
    {/if}
    <Progress label={t.progress} done={position} total={scenes.length - 1} />
  {/snippet}
</Stage>

<style>
  .controls {
    gap: 0;
  }

  .thaw {
    font-size: var(--text-md);
  }
</style>
