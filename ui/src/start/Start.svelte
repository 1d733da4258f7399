<!-- The desktop window's start page, which creates or opens an event. -->
<script lang="ts">
  import {
    Button,
    Card,
    Checkbox,
    Form,
    Logo,
    messageOf,
    Notice,
    TextField,
    ThemeButton,
  } from '$lib/components';
  import {
    createEvent,
    isDesktop,
    openDemo,
    openEvent,
    recentEvents,
    type Damage,
  } from '$lib/desktop';
  import PathField from '$lib/desktop/PathField.svelte';
  import { formatMoment } from '$lib/format';
  import { strings } from '$lib/text';
  import Damaged from './Damaged.svelte';
  import FromTemplate from './FromTemplate.svelte';
  import Standby from './Standby.svelte';
  import { t } from './text';

  let name = $state('');
  let folder = $state('');
  let template: string | undefined = $state();
  let simulate = $state(false);
  let damaged: { folder: string; damage: Damage } | undefined = $state.raw();

  async function open(folder: string, acceptsLoss = false) {
    const damage = await openEvent(folder, acceptsLoss);
    if (damage) damaged = { folder, damage };
  }
</script>

<main class="stack">
  <header>
    <Logo size={56} />
    <div class="grow">
      <h1>{t.title}</h1>
      <p class="muted">{t.hint}</p>
    </div>
    <ThemeButton />
  </header>

  {#if isDesktop}
    <div class="columns">
      <Card title={t.create} hint={t.createHint}>
        <Form action={t.createAction} onsubmit={() => createEvent(name.trim() || t.defaultName)}>
          <TextField
            label={t.name}
            placeholder={t.namePlaceholder}
            maxlength={100}
            bind:value={name}
          />
        </Form>
      </Card>
      <Card title={t.demo} hint={t.demoHint}>
        <Checkbox label={t.simulate} hint={t.simulateHint} bind:checked={simulate} />
        <div class="last"><Button onclick={() => openDemo(simulate)}>{t.demoAction}</Button></div>
      </Card>
    </div>

    <Card title={t.recent} flush>
      {#await recentEvents() then events}
        <ul class="plain divided">
          {#each events as event (event.folder)}
            <li class="row">
              <div class="grow">
                <strong class="typed">{event.name}</strong>
                <p class="muted small typed">{event.folder}</p>
              </div>
              <span class="muted small wide-only">
                {t.opened(formatMoment(event.opened))}
              </span>
              <Button
                small
                kind="quiet"
                label={t.template.named(event.name)}
                onclick={() => (template = event.folder)}
              >
                {t.template.action}
              </Button>
              <Button small label={t.openNamed(event.name)} onclick={() => open(event.folder)}>
                {strings.open}
              </Button>
            </li>
          {:else}
            <li class="muted">{t.noRecent}</li>
          {/each}
        </ul>
      {:catch error}
        <Notice tone="bad">{messageOf(error)}</Notice>
      {/await}
    </Card>

    <Card title={t.other}>
      <Form action={t.openAction} onsubmit={() => open(folder.trim())}>
        <PathField
          label={t.folder}
          hint={t.folderHint}
          browse={t.browse}
          required
          bind:value={folder}
        />
        {#snippet buttons()}<Button
            kind="quiet"
            disabled={!folder.trim()}
            onclick={() => (template = folder.trim())}
          >
            {t.template.action}
          </Button>{/snippet}
      </Form>
    </Card>

    <Standby />
  {:else}
    <Notice>{t.outside} <a href="#/">{strings.goHome}</a></Notice>
  {/if}
</main>
{#if template}<FromTemplate folder={template} onclose={() => (template = undefined)} />{/if}
{#if damaged}<Damaged {...damaged} onopen={open} onclose={() => (damaged = undefined)} />{/if}

<style>
  main {
    max-width: 54rem;
    margin: 0 auto;
    padding: var(--space-6) var(--space-4);
  }

  header {
    display: flex;
    align-items: center;
    gap: var(--space-4);
    margin-bottom: var(--space-2);
  }

  .columns {
    align-items: stretch;
  }

  .last {
    margin-top: var(--space-5);
  }
</style>
