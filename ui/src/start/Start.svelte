<!-- The desktop window's start page, which opens an event or joins another host. -->
<script lang="ts">
  import { Button, Card, Logo, Notice, ThemeButton, toastError } from '$lib/components';
  import {
    isDesktop,
    joinReport,
    listen,
    openEvent,
    openIfEvent,
    readJoinCode,
    takeObstacle,
    watchDrops,
    type EventToOpen,
    type JoinReport,
    type Obstacle as Found,
  } from '$lib/desktop';
  import { strings } from '$lib/text';
  import Choices from './Choices.svelte';
  import Join from './Join.svelte';
  import Joined from './Joined.svelte';
  import Obstacle from './Obstacle.svelte';
  import { t } from './text';

  const REFRESH_MS = 1000;
  const ROLES = ['runner', 'standby'] as const;

  let obstacle: Found | null = $state.raw(null);
  let report: JoinReport | undefined = $state.raw();
  let joiningAs: (typeof ROLES)[number] | undefined = $state();
  let code = $state('');
  let isOver = $state(false);
  const isJoined = $derived(report !== undefined && report.runner.phase !== 'stopped');

  async function open(event: EventToOpen, listen?: string) {
    obstacle = (await openEvent(event, listen)) ?? obstacle;
  }

  const refresh = async () => (report = await joinReport());
  const collect = async () => (obstacle = (await takeObstacle()) ?? obstacle);
  const takeOver = () => report?.copy && (obstacle = { kind: 'standby_copy', folder: report.copy });

  async function takeDropped([path, ...others]: string[]) {
    if (!path || others.length > 0) throw new Error(t.dropOne);
    if (await openIfEvent(path)) return;
    if (!/\.txt$/i.test(path)) throw new Error(t.notDroppable(path));
    code = await readJoinCode(path);
    joiningAs ??= 'runner';
  }

  $effect(() => {
    if (!isDesktop) return;
    void refresh();
    const timer = setInterval(refresh, REFRESH_MS);
    const listening = listen('obstacle', collect);
    void listening.then(collect);
    const stopDrops = watchDrops(
      (over) => (isOver = over),
      (paths) => takeDropped(paths).catch(toastError),
    );
    return () => {
      clearInterval(timer);
      stopDrops();
      void listening.then((stop) => stop());
    };
  });
</script>

<main class={['stack', { over: isOver }]}>
  <header>
    <Logo size={56} />
    <div class="grow">
      <h1>{isJoined ? t.join.heading : t.title}</h1>
      {#if !isJoined}<p class="muted">{isOver ? t.dropHere : t.hint}</p>{/if}
    </div>
    <ThemeButton />
  </header>

  {#if !isDesktop}
    <Notice>{t.outside} <a href="#/">{strings.goHome}</a></Notice>
  {:else if report && isJoined}
    <Joined {report} ontakeover={takeOver} />
  {:else}
    {#if report?.runner.phase === 'stopped' && report.runner.fault}
      <Notice tone="bad" title={t.join.stopped}><p class="typed">{report.runner.fault}</p></Notice>
    {/if}
    {#if report?.copy}
      <Notice tone="neutral">
        <p class="typed">{t.standby.kept(report.copy)}</p>
        {#snippet actions()}<Button small onclick={takeOver}>{t.standby.takeOver}</Button>{/snippet}
      </Notice>
    {/if}
    <Choices onopen={open}>
      <Card title={t.join.title} hint={t.join.hint}>
        <div class="row">
          {#each ROLES as role (role)}
            <Button onclick={() => (joiningAs = role)}>{t[role].title}</Button>
          {/each}
        </div>
      </Card>
    </Choices>
  {/if}
</main>

{#each obstacle ? [obstacle] : [] as shown (shown)}
  <Obstacle
    obstacle={shown}
    onopen={open}
    onclose={() => (obstacle = obstacle === shown ? null : obstacle)}
  />
{/each}
{#if joiningAs}
  <Join
    role={joiningAs}
    bind:code
    onclose={() => {
      joiningAs = undefined;
      void refresh();
    }}
  />
{/if}

<style>
  main {
    max-width: 54rem;
    margin: 0 auto;
    padding: var(--space-5) var(--space-4);
    border-radius: var(--radius-lg);
  }

  .over {
    background: var(--accent-soft);
    outline: 2px dashed var(--accent);
    outline-offset: calc(-1 * var(--space-1));
  }

  header {
    display: flex;
    align-items: center;
    gap: var(--space-4);
  }
</style>
