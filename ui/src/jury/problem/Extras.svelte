<!-- The files, arguments and commands that a problem adds to submissions in each language. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Checkbox, Select, TextField } from '$lib/components';
  import { Trash } from '$lib/icons';
  import { getJuryContest } from '../jury-contest.svelte';
  import ListField from '../components/ListField.svelte';
  import { common } from '../text';
  import FilesField from './FilesField.svelte';
  import { t as text } from './text';

  let { all = $bindable() }: { all: Record<string, Api['LanguageExtras']> } = $props();

  const ANY_LANGUAGE = '*';
  const t = text.stages;
  const contest = getJuryContest();
  const unused = $derived(
    [[ANY_LANGUAGE, text.limits.anyLanguage] as const, ...contest.languageOptions].filter(
      ([id]) => !(id in all),
    ),
  );

  function add(language: string) {
    if (language)
      all[language] = {
        files: [],
        compiler_arguments: [],
        entry: null,
        rename_to: null,
        run_files: [],
        run_arguments: [],
        runtime_options: [],
        commands: null,
      };
  }

  const remove = (language: string) =>
    (all = Object.fromEntries(Object.entries(all).filter(([id]) => id !== language)));
</script>

{#each Object.entries(all) as [language, extras] (language)}
  {@const title = t.extrasFor(
    language === ANY_LANGUAGE
      ? text.limits.anyLanguage.toLowerCase()
      : contest.languageName(language),
  )}
  <fieldset class="framed">
    <legend>{title}</legend>
    <FilesField label={t.files} bind:files={extras.files} />
    <FilesField label={t.runFiles} bind:files={extras.run_files} />
    <div class="columns fields">
      <ListField
        label={t.compilerArguments}
        separator=" "
        literal
        bind:items={extras.compiler_arguments}
      />
      <ListField label={t.runArguments} separator=" " literal bind:items={extras.run_arguments} />
      <ListField
        label={t.runtimeOptions}
        separator=" "
        literal
        bind:items={extras.runtime_options}
      />
      <TextField label={t.entry} literal bind:value={extras.entry} />
      <TextField label={t.renameTo} literal bind:value={extras.rename_to} />
    </div>
    <Checkbox
      label={t.ownCommands}
      bind:checked={
        () => !!extras.commands, (on) => (extras.commands = on ? { compile: null, run: '' } : null)
      }
    />
    {#if extras.commands}
      <TextField
        label={t.compile}
        hint={t.commandHint}
        literal
        bind:value={extras.commands.compile}
      />
      <TextField label={t.run} literal required bind:value={extras.commands.run} />
    {/if}
    <div>
      <Button
        small
        kind="quiet"
        icon={Trash}
        label={common.on(common.remove, title)}
        onclick={() => remove(language)}
      >
        {common.remove}
      </Button>
    </div>
  </fieldset>
{/each}
{#key unused.length}<Select
    label={t.addExtras}
    options={[['', t.choose], ...unused]}
    bind:value={() => '', add}
  />{/key}
