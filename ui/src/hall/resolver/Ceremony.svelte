<!-- Plays the resolver's slides, by keyboard or by itself. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import BoardTable from '$lib/board/BoardTable.svelte';
  import { Button, confirmThen, Notice, Progress } from '$lib/components';
  import { ChevronLeft, ChevronRight, Pause, Play } from '$lib/icons';
  import { link, route } from '$lib/router.svelte';
  import HallScreen from '../HallScreen.svelte';
  import Award from './Award.svelte';
  import { boardAt, resumeAt, slidesOf } from './slides';
  import { t } from './text';

  interface Props {
    contest: Api['ContestView'];
    /** The results as they are now. */
    latest: Api['Resolution'];
    /** If false, the results may have changed without `latest` showing it. */
    isConnected: boolean;
  }

  let { contest, latest, isConnected }: Props = $props();

  const [REVEALED_MS, PLAYING_MS] = [900, 1100];
  /** The current row is held this far down the screen, so that it has room to move up. */
  const HEIGHT_SHARE = 0.72;

  // After a reload, the address tells the slide, and which results that slide was of.
  const scene = untrack(() => Number(route.parameters.get('scene'))) || 0;
  const isSameAsBefore = untrack(
    () => (route.parameters.get('results') ?? latest.fingerprint) === latest.fingerprint,
  );
  let isRestarted = $state(scene > 0 && !isSameAsBefore);
  let wanted = $state(isSameAsBefore ? scene : 0);

  /** The opening slide follows the results. From the next one on, they are held as they were. */
  let held = $state.raw(untrack(() => latest));
  const resolution = $derived(wanted > 0 ? held : latest);
  const hasChanged = $derived(resolution.fingerprint !== latest.fingerprint);

  const { rules, problems, teams } = $derived(resolution.board);
  const slides = $derived(slidesOf(resolution.steps));
  const position = $derived(Math.max(0, Math.min(wanted, slides.length - 1)));
  const slide = $derived(slides[position] ?? { applied: 0, kind: 'opening' as const });
  const step = $derived(slide.kind === 'opening' ? undefined : resolution.steps[slide.applied]);
  const { rows, medals } = $derived(boardAt(resolution, slide));
  let isPlaying = $state(false);

  /** Why the last slide may not be the true standings. */
  const doubts = $derived(
    [
      contest.last_phase !== 'ended' && t.early,
      latest.unjudged > 0 && t.unjudged(latest.unjudged),
      latest.late > 0 && t.late(latest.late),
      latest.open_rejudges > 0 && t.rejudging,
      !isConnected && t.disconnected,
    ].filter((it) => it !== false),
  );

  function next() {
    if (hasChanged) return;
    held = latest;
    wanted = position + 1;
    isRestarted = false;
  }

  const back = () => (wanted = position - (slides[position - 1]?.kind === 'revealed' ? 2 : 1));

  function takeUpChanges() {
    if (!hasChanged) return;
    wanted = resumeAt(position, held.steps, latest.steps);
    held = latest;
    isPlaying = false;
  }

  // Advance by timer. Automatic play stops at each award until a key is pressed.
  $effect(() => {
    const goesOn =
      slide.kind === 'revealed' ||
      (isPlaying && slide.kind !== 'award' && slide.kind !== 'closing');
    const timer = goesOn
      ? setTimeout(next, slide.kind === 'revealed' ? REVEALED_MS : PLAYING_MS)
      : undefined;
    return () => clearTimeout(timer);
  });

  // A reload in the middle of the ceremony comes back to the same slide.
  $effect(() => {
    const address = `${link('resolver', contest.id)}?scene=${position}&results=${resolution.fingerprint}`;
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
      r: takeUpChanges,
    };
    const act = actions[event.key];
    if (!act || isOnButton || event.ctrlKey || event.metaKey || event.altKey) return;
    if (document.querySelector('dialog[open]')) return;
    event.preventDefault();
    // A held key runs through the slides, but stops at each award.
    if (!event.repeat || act === back || (act === next && slide.kind !== 'award')) act();
  }

  const thaw = () =>
    confirmThen({ title: t.thawTitle, body: t.thawBody, action: t.thawAction }, () =>
      unwrap(
        api.POST('/api/v1/contests/{contest}/clock', {
          params: { path: { contest: contest.id } },
          body: { action: 'thaw' },
        }),
      ),
    );
</script>

<svelte:window onkeydown={press} />

<HallScreen title={contest.settings.name} columns={problems.length} scroll={follow}>
  {#snippet corner()}
    <div class="row controls">
      <Button kind="quiet" icon={ChevronLeft} label={t.back} repeats onclick={back} />
      <Button
        kind="quiet"
        icon={isPlaying ? Pause : Play}
        label={isPlaying ? t.pause : t.play}
        onclick={() => (isPlaying = !isPlaying)}
      />
      <Button
        kind="quiet"
        icon={ChevronRight}
        label={t.next}
        repeats
        disabled={hasChanged}
        onclick={next}
      />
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
  {#snippet overlay()}
    {#if slide.kind === 'award' && !hasChanged && step?.kind === 'settle'}
      <Award {step} team={teams.find((it) => it.id === step.team)} {problems} />
    {/if}
  {/snippet}
  {#snippet footer()}
    {#if hasChanged}
      <Notice tone="bad">
        {t.changed}
        {#snippet actions()}<div class="action">
            <Button kind="primary" onclick={takeUpChanges}>{t.takeUp}</Button>
          </div>{/snippet}
      </Notice>
    {:else if slide.kind === 'opening'}
      {#if isRestarted}<Notice tone="warn">{t.restarted}</Notice>{/if}
      {#if doubts.length > 0}<Notice tone="warn">{doubts.join(' ')}</Notice>{/if}
      <Notice tone="accent">{t.keys}</Notice>
    {:else if slide.kind === 'closing'}
      <Notice tone={doubts.length > 0 ? 'warn' : 'good'}>
        {doubts.length > 0 ? [t.provisional, ...doubts].join(' ') : t.done}
        {#snippet actions()}
          {#if session.isAdmin && contest.is_frozen && contest.last_phase === 'ended'}<div
              class="action"
            >
              <Button onclick={thaw}>{t.thaw}</Button>
            </div>{/if}
        {/snippet}
      </Notice>
    {/if}
    <Progress label={t.progress} done={position} total={slides.length - 1} />
  {/snippet}
</HallScreen>

<style>
  .controls {
    gap: 0;
  }

  .action {
    font-size: var(--text-md);
  }
</style>
