<!-- A dialog that edits the statement in one language. -->
<script lang="ts">
  import type { Api } from '$lib/api/types';
  import {
    Checkbox,
    Dialog,
    FileButton,
    Notice,
    Select,
    TextField,
    toastError,
  } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import { optionsOf } from '../options';
  import { store, storeText, textOf } from './blobs';
  import type { Editing } from './editing';
  import { t as all } from './text';

  interface Props {
    statements: Api['ProblemStatement'][];
    save: Editing['save'];
    onclose: () => void;
  }

  let { statements, save, onclose }: Props = $props();

  const t = all.statement;
  const list = $props.id();
  let language = $state(
    copyOf(
      () => (statements.find((it) => it.language === 'en') ?? statements[0])?.language ?? 'en',
    ),
  );
  const known = $derived(statements.find((it) => it.language === language));

  let markup: Api['Markup'] = $state('markdown');
  let text = $state('');
  let loaded: Api['Excerpt'] | undefined = $state.raw();
  let pdf: File | undefined = $state.raw();
  let pictures: File[] = $state.raw([]);
  let removesPdf = $state(false);
  let removesAll = $state(false);

  // Load the chosen language's text. For a new language the current text stays, as the start of a
  // translation.
  $effect(() => {
    const source = known?.source;
    if (!source) return;
    textOf(source.blob).then((excerpt) => {
      if (source !== known?.source) return;
      [loaded, text, markup] = [excerpt, excerpt.text, source.markup];
    }, toastError);
  });

  async function submit() {
    if (removesAll) return save({ kind: 'remove_statement', language });
    const edits: Api['ProblemEdit'][] = [];
    for (const file of pictures)
      edits.push({
        kind: 'statement_picture',
        language,
        name: file.name,
        picture: await store(file),
      });
    if (pdf || removesPdf)
      edits.push({ kind: 'statement_pdf', language, pdf: pdf ? await store(pdf) : null });
    if (text.trim() && !loaded?.is_cut)
      edits.push({ kind: 'statement_text', language, markup, text: await storeText(text) });
    if (edits.length > 0) await save(...edits);
  }
</script>

<Dialog title={t.edit} wide onsubmit={submit} {onclose}>
  <div class="columns">
    <TextField
      label={t.language}
      hint={t.languageHint}
      {list}
      literal
      required
      bind:value={language}
    />
    <Select label={t.markup} options={optionsOf(t.markups)} bind:value={markup} />
  </div>
  <datalist id={list}>
    {#each statements as it (it.language)}<option value={it.language}></option>{/each}
  </datalist>
  {#if loaded?.is_cut}
    <Notice tone="warn">{t.tooLong}</Notice>
  {:else}
    <TextField label={t.text} hint={t.textHint} rows={14} literal bind:value={text} />
  {/if}
  <div class="row">
    <FileButton
      label={t.pictures}
      accept="image/*"
      small
      multiple
      onpick={(files) => (pictures = [...pictures, ...files])}
    />
    <FileButton label={t.pdf} accept=".pdf" small onpick={([file]) => (pdf = file)} />
    <span class="mono small typed">
      {[
        ...Object.keys(known?.assets ?? {}),
        ...pictures.map((it) => it.name),
        ...(pdf ? [pdf.name] : []),
      ].join(', ')}
    </span>
  </div>
  {#if known}
    <div class="stack tight">
      {#if known.pdf && !pdf}<Checkbox label={t.removePdf} bind:checked={removesPdf} />{/if}
      <Checkbox label={t.remove} bind:checked={removesAll} />
    </div>
  {/if}
</Dialog>
