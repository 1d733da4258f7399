<!-- A problem's limits, statement, samples and attachments. -->
<script lang="ts">
  import { address } from '../api/client';
  import type { Api } from '../api/types';
  import { Badge, Button, Facts } from '../components';
  import { formatBytes, formatMillis, formatScore } from '../format';
  import { Download } from '../icons';
  import Excerpt from '../report/Excerpt.svelte';
  import { strings } from '../text';
  import { locale } from '../text/locale.svelte';
  import LanguageSelect from './LanguageSelect.svelte';
  import OpenPdf from './OpenPdf.svelte';
  import PdfPages from './PdfPages.svelte';
  import Prose from './Prose.svelte';
  import Transcript from './Transcript.svelte';

  interface Props {
    contest: string;
    problem: Api['ProblemView'];
    material: Api['Material'];
    isScored: boolean;
    /** Shows the statement as it will be printed, and in this language if it has it. */
    printedIn?: string;
  }

  let { contest, problem, material, isScored, printedIn }: Props = $props();

  const t = $derived(strings.statement);
  let chosen: string | undefined = $state();
  const statement = $derived(
    [printedIn, chosen, locale.current, 'en']
      .map((code) => material.statements.find((it) => it.language === code))
      .find(Boolean) ?? material.statements[0],
  );
  const language = $derived(statement?.language ?? '');
  const html = $derived(statement?.html);
  const id = $derived(problem.id);
  const place = $derived({ contest, problem: id, language });
  const revision = $derived(statement?.revision ?? '');
  const pdf = $derived(
    address('/api/v1/contests/{contest}/problems/{problem}/statements/{language}/pdf', place, {
      revision,
    }),
  );
  const points = $derived(problem.points ?? (isScored ? problem.max_score : undefined));
  const isRun = $derived(!problem.output_files);
  const isMixed = $derived(problem.required_outputs.length + problem.optional_outputs.length > 0);

  const picture = (name: string) =>
    address(
      '/api/v1/contests/{contest}/problems/{problem}/statements/{language}/assets/{name}',
      {
        ...place,
        name,
      },
      { revision },
    );
  const sampleFile = (index: number, part: string) =>
    address('/api/v1/contests/{contest}/problems/{problem}/samples/{index}/{part}', {
      ...place,
      index,
      part,
    });

  /** Whether it fits in half the width of a page, and well within its height. */
  function isShort(excerpt?: Api['Excerpt'] | null): boolean {
    const lines = excerpt?.text.split('\n') ?? [];
    return lines.length <= 30 && lines.every((it) => it.length <= 36);
  }

  const described = (file: string | null | undefined) =>
    file && problem.allows_streams ? t.orStream(file) : file;
</script>

<div class="row spread limits">
  <Facts
    facts={[
      [t.timeLimit, isRun && formatMillis(problem.time_limit_ms)],
      [t.memoryLimit, isRun && formatBytes(problem.memory_limit_bytes)],
      [t.inputFile, described(problem.input_file)],
      [t.outputFile, described(problem.output_file)],
      [t.points, points != null && formatScore(points)],
    ]}
  />
  <div class="row">
    {#if problem.is_interactive}<Badge tone="info">{t.interactive}</Badge>{/if}
    {#if !isRun}<Badge tone="info">{t.outputOnly}</Badge>{/if}
    {#if isMixed}<Badge tone="info">{t.mixed}</Badge>{/if}
    {#if statement?.has_pdf}<OpenPdf title={problem.name} href={pdf} />{/if}
    {#if printedIn === undefined}
      <LanguageSelect
        languages={material.statements.map((it) => it.language)}
        bind:value={() => language, (code) => (chosen = code)}
      />
    {/if}
  </div>
</div>

{#if html}
  <Prose {html} {language} {picture} />
{:else if !statement?.has_pdf}
  <p class="muted">{t.none}</p>
{:else if printedIn !== undefined}
  <PdfPages url={pdf} />
{:else}
  {#if navigator.pdfViewerEnabled !== false}
    <iframe class="screen-only" title={t.pdf} src="{pdf}#navpanes=0&view=FitH"></iframe>
  {/if}
  <p class="paper-only">{t.pdfNotPrinted}</p>
{/if}

{#each material.samples as sample, index (index)}
  {@const { input, output, interaction } = sample}
  {@const unshown = (['input', 'output'] as const).filter(
    (part) => sample[`has_${part}_file`] && (interaction || !sample[part]),
  )}
  {#if interaction}
    <Transcript title={t.interaction(index + 1)} text={interaction.text} />
  {:else}
    <div class={['columns sample', { short: isShort(input) && isShort(output) }]}>
      {#if input}<Excerpt
          title={t.input(index + 1)}
          excerpt={input}
          href={sampleFile(index, 'input')}
        />{/if}
      {#if output}<Excerpt
          title={t.output(index + 1)}
          excerpt={output}
          href={sampleFile(index, 'output')}
        />{/if}
    </div>
  {/if}
  {#if unshown.length > 0}
    <div class="row">
      {#each unshown as part (part)}
        <Button small icon={Download} download href={sampleFile(index, part)}>
          {t[part](index + 1)}
        </Button>
      {/each}
    </div>
  {/if}
{/each}

{#if material.attachments.length > 0}
  <p class="paper-only">{t.attachments}: {material.attachments.join(', ')}</p>
  <h2 class="screen-only">{t.attachments}</h2>
  <div class="row attachments">
    {#each material.attachments as name, index (index)}
      <Button
        small
        icon={Download}
        download
        href={address('/api/v1/contests/{contest}/problems/{problem}/attachments/{index}', {
          ...place,
          index,
        })}
      >
        <span title={name}>{name}</span>
      </Button>
    {/each}
  </div>
{/if}

<style>
  .limits {
    padding-bottom: var(--space-4);
    border-bottom: 1px solid var(--line);
  }

  iframe {
    width: 100%;
    height: 80vh;
    border: 1px solid var(--line);
    border-radius: var(--radius);
  }

  .attachments {
    > :global(*) {
      max-width: 100%;
    }

    span {
      overflow: hidden;
      text-overflow: ellipsis;
    }
  }

  .sample {
    --column: 12rem;

    gap: var(--space-3);
  }

  @media print {
    .limits {
      padding-bottom: var(--space-2);
    }

    .sample > :global(*) {
      break-inside: avoid;
    }

    /* In a block that moves to the next page, WebKit leaves a gap that reads as an empty line. */
    .short {
      display: inline-grid;
      width: 100%;
      vertical-align: top;
      grid-template-columns: 1fr 1fr;
      break-inside: avoid;

      > :global(*) {
        margin: 0;
      }
    }
  }
</style>
