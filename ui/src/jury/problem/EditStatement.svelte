<!-- A dialog that edits the statement in all its languages, one at a time. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import { Button, Checkbox, Dialog, Notice, Select, TextField } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { Pencil, X } from '$lib/icons';
  import { isSame } from '$lib/merge';
  import { chosenFrom, optionsOf } from '../options';
  import { describeFiles, labelsBy, type Editing } from './editing';
  import {
    emptyStatement,
    statementEdits,
    statementKey,
    withPicture,
    type EditedStatement,
    type LoadedStatements,
  } from './statements';
  import { t as all } from './text';
  import UploadButton from './UploadButton.svelte';
  import { pending } from './uploads.svelte';

  interface Props extends Pick<Editing, 'save' | 'draftName'> {
    loaded: LoadedStatements;
    onclose: () => void;
  }

  let { loaded, save, draftName, onclose }: Props = $props();

  const t = all.statement;
  const labels = labelsBy((path) => {
    const [key, field] = path.split('.');
    if (field === 'pictures') return [`${t.picturesLabel} ${key}`, describeFiles];
    if (field === 'pdf') return [`PDF ${key}`, describeFiles];
    if (field === 'markup') return chosenFrom(t.markup, t.markups);
    return field ? `${t.text} ${key}` : [`${t.text} ${key}`, (it: EditedStatement) => it.text];
  });
  const draft = new Draft(
    copyOf(() => draftName('statements')),
    () => loaded.statements,
    labels,
  );
  const statements = $derived(Object.values(draft.value));
  const savedOf = ({ language }: EditedStatement) => loaded.statements[statementKey(language)];
  const isEdited = (it: EditedStatement) => !isSame(it, savedOf(it) ?? emptyStatement(it.language));

  let language = $state(
    copyOf(
      () =>
        (statements.find(isEdited) ?? draft.value[statementKey('en')] ?? statements[0])?.language ??
        'en',
    ),
  );
  const code = $derived(language.trim());
  const shown = $derived(draft.value[statementKey(code)] ?? emptyStatement(code));
  const original = $derived(statements.find((it) => it.text.trim()));

  function change(fields: Partial<EditedStatement>) {
    draft.value[statementKey(code)] = { ...shown, ...fields };
  }

  function addPictures(added: Api['NamedFile'][]) {
    for (const picture of added) {
      const pictures = [...shown.pictures.filter((it) => it.name !== picture.name), picture];
      change({ pictures, text: withPicture(shown, picture.name) });
    }
  }

  async function submit() {
    const { view } = loaded;
    const edits = statements.filter(isEdited).map((it) => statementEdits(it, savedOf(it)));
    await save(view, ...(await Promise.all(edits)).flat());
  }
</script>

<Dialog title={t.edit} wide {draft} disabled={pending.uploads > 0} onsubmit={submit} {onclose}>
  <div class="columns">
    <TextField
      label={t.language}
      hint={t.languageHint}
      literal
      required
      maxlength={16}
      disabled={pending.uploads > 0}
      bind:value={language}
    />
    <Select
      label={t.markup}
      options={optionsOf(t.markups)}
      bind:value={() => shown.markup, (markup) => change({ markup })}
    />
  </div>
  {#if statements.some((it) => it.language !== code)}
    <div class="row">
      {#each statements as it (it.language)}
        <Button
          small
          kind={it.language === code ? 'primary' : 'plain'}
          disabled={pending.uploads > 0}
          icon={isEdited(it) ? Pencil : undefined}
          label={t.show(it.language, isEdited(it))}
          onclick={() => (language = it.language)}
        >
          {it.language}
        </Button>
      {/each}
      {#if original && !shown.text && !shown.isTooLong}
        {@const { text, markup, pictures } = original}
        <Button small kind="quiet" onclick={() => change({ text, markup, pictures })}>
          {t.copyFrom(original.language)}
        </Button>
      {/if}
    </div>
  {/if}
  {#if shown.isTooLong}
    <Notice tone="warn">{t.tooLong}</Notice>
  {:else}
    <TextField
      label={t.text}
      hint={t.textHint}
      rows={14}
      literal
      bind:value={() => shown.text, (text) => change({ text: text ?? '' })}
    />
  {/if}
  <div class="row">
    {#if shown.markup !== 'text'}
      <UploadButton label={t.pictures} accept="image/*" multiple onstored={addPictures} />
    {/if}
    <UploadButton label={t.pdf} accept=".pdf" onstored={(pdf) => change({ pdf })} />
    <span class="mono small typed">
      {[...shown.pictures, ...shown.pdf].map((it) => it.name).join(', ')}
    </span>
    {#if shown.pdf.length > 0}
      <Button small kind="quiet" icon={X} onclick={() => change({ pdf: [] })}>{t.removePdf}</Button>
    {/if}
  </div>
  {#if savedOf(shown)}
    <Checkbox
      label={t.remove}
      bind:checked={() => shown.isRemoved, (isRemoved) => change({ isRemoved })}
    />
  {/if}
</Dialog>
