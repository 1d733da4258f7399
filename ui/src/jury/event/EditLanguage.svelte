<!-- A dialog that adds a language, or changes its commands and factors. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Dialog, NumberField, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import ListField from '../components/ListField.svelte';
  import { common } from '../text';
  import { t as all } from './text';

  interface Props {
    /** Unset when a language is being added. */
    language: Api['LanguageView'] | undefined;
    settings: Api['LanguageSettings'];
    onsave: (settings: Api['LanguageSettings']) => Promise<void>;
    onclose: () => void;
  }

  let { language, settings, onsave, onclose }: Props = $props();

  const t = all.languages;
  const shown = () => ({
    fields: {
      name: language?.name ?? '',
      compile: language?.compile_command ?? '',
      run: language?.run_command ?? '',
      time_factor: language?.time_factor ?? 1,
      memory_factor: language?.memory_factor ?? 1,
    },
    identity: { id: '', extensions: [] as string[], version: '' },
  });
  const known = copyOf(() => language);
  const draft = new Draft(`language:${known?.id ?? ''}`, known ? shown : shown(), {
    'fields.name': common.name,
    'fields.compile': t.compile,
    'fields.run': t.run,
    'fields.time_factor': t.timeFactor,
    'fields.memory_factor': t.memoryFactor,
  });
  const { fields, identity } = $derived(draft.value);

  function save() {
    const { overrides, additions } = settings;
    // The server gives each field that is left out its default.
    if (!known)
      return onsave({
        overrides,
        additions: [...additions, { ...identity, ...fields } as Api['LanguageDefinition']],
      });
    const changes = Object.entries(fields).filter(
      ([field, value]) => value !== draft.base.fields[field as keyof typeof fields],
    );
    const override = {
      ...overrides[known.id],
      ...Object.fromEntries(changes),
    } as Api['LanguageOverride'];
    return onsave({ additions, overrides: { ...overrides, [known.id]: override } });
  }
</script>

<Dialog title={known?.name ?? t.add} wide {draft} onsubmit={save} {onclose}>
  <div class="columns fields">
    <TextField label={common.name} required bind:value={fields.name} />
    <NumberField
      label={t.timeFactor}
      min={0.1}
      max={100}
      fractions
      bind:value={fields.time_factor}
    />
    <NumberField
      label={t.memoryFactor}
      min={0.1}
      max={100}
      fractions
      bind:value={fields.memory_factor}
    />
  </div>
  {#if !known}
    <div class="columns fields">
      <TextField label={t.id} hint={t.idHint} literal required bind:value={identity.id} />
      <ListField
        label={t.extensions}
        hint={t.extensionsHint}
        separator=" "
        literal
        bind:items={identity.extensions}
      />
      <TextField label={t.versionCommand} literal bind:value={identity.version} />
    </div>
  {/if}
  <TextField label={t.compile} hint={t.compileHint} rows={2} literal bind:value={fields.compile} />
  <TextField label={t.run} hint={t.runHint} rows={2} literal required bind:value={fields.run} />
</Dialog>
