<!-- A problem's limits, statement, samples and attachments. -->
<script lang="ts">
  import { address } from '../api/client';
  import type { Api } from '../api/types';
  import { Badge, Button, Facts, Select } from '../components';
  import { isDesktop } from '../desktop';
  import { formatBytes, formatMillis, formatScore } from '../format';
  import { Download, FileText } from '../icons';
  import Excerpt from '../report/Excerpt.svelte';
  import { strings } from '../text';
  import { locale } from '../text/locale.svelte';
  import Prose from './Prose.svelte';
  import Transcript from './Transcript.svelte';

  interface Props {
    contest: string;
    problem: Api['ProblemView'];
    material: Api['Material'];
    isScored: boolean;
  }

  let { contest, problem, material, isScored }: Props = $props();

  const t = $derived(strings.statement);
  let chosen: string | undefined = $state();
  const statement = $derived(
    [chosen, locale.current, 'en']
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

  function nameOf(code: string): string {
    try {
      return new Intl.DisplayNames(locale.current, { type: 'language' }).of(code) ?? code;
    } catch {
      return code;
    }
  }
</script>

<div class="row spread limits">
  <Facts
    facts={[
      [t.timeLimit, isRun && formatMillis(problem.time_limit_ms)],
      [t.memoryLimit, isRun && formatBytes(problem.memory_limit_bytes)],
      [t.inputFile, problem.input_file],
      [t.outputFile, problem.output_file],
      [t.points, points != null && formatScore(points)],
    ]}
  />
  <div class="row">
    {#if problem.is_interactive}<Badge tone="info">{t.interactive}</Badge>{/if}
    {#if !isRun}<Badge tone="info">{t.outputOnly}</Badge>{/if}
    {#if isMixed}<Badge tone="info">{t.mixed}</Badge>{/if}
    {#if statement?.has_pdf}<Button
        icon={FileText}
        href={pdf}
        newTab={!isDesktop}
        download={isDesktop}
      >
        {t.openPdf}
      </Button>{/if}
    {#if material.statements.length > 1}
      <Select
        label={t.language}
        bare
        options={material.statements.map((it) => [it.language, nameOf(it.language)])}
        bind:value={() => language, (code) => (chosen = code)}
      />
    {/if}
  </div>
</div>

{#if html}
  <Prose {html} {language} {picture} />
{:else if !statement?.has_pdf}
  <p class="muted">{t.none}</p>
{:else if navigator.pdfViewerEnabled !== false}
  <iframe title={t.pdf} src="{pdf}#navpanes=0&view=FitH"></iframe>
{/if}

{#each material.samples as sample, index (index)}
  {@const { input, output, interaction } = sample}
  {@const unshown = (['input', 'output'] as const).filter(
    (part) => sample[`has_${part}_file`] && (interaction || !sample[part]),
  )}
  {#if interaction}
    <Transcript title={t.interaction(index + 1)} text={interaction.text} />
  {:else}
    <div class="columns sample">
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
  <h2>{t.attachments}</h2>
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
</style>
