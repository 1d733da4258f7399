<!-- One test of a judgement: the team's output beside the answer, and the input. -->
<script lang="ts">
  import { address, api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Dialog, Form, Loaded, Output, VerdictBadge } from '$lib/components';
  import { formatBytes, formatMillis, KIB } from '$lib/format';
  import { Pencil } from '$lib/icons';
  import { firstDifference } from '$lib/report/difference';
  import Excerpt from '$lib/report/Excerpt.svelte';
  import { strings } from '$lib/text';
  import { juryLink } from '../jury-contest.svelte';
  import { t } from './text';

  interface Props {
    test: Api['TestReport'];
    /** The problem's id, unless it has been removed. */
    problem: string | undefined;
    /** The judgement's number. */
    number: number;
    index: number;
    onclose: () => void;
  }

  let { test, problem, number, index, onclose }: Props = $props();

  /**
   * A report stores up to 2 KiB of output, cut at a character boundary. Output of this size may
   * have been cut.
   */
  const STORED_OUTPUT_BYTES = 2040;

  const params = $derived({ path: { number, index } });
  const files = new Resource(() =>
    unwrap(api.GET('/api/v1/judgements/{number}/tests/{index}', { params })),
  );
  let rerun: Api['Rerun'] | undefined = $state.raw();

  const isInteractive = $derived(files.value?.is_interactive);
  const isOutputStored = $derived(!!test.verdict && (test.is_sample || test.verdict !== 'AC'));
  const output = $derived(rerun?.output.text ?? test.output ?? '');
  const isCut = $derived(rerun?.output.is_cut ?? new Blob([output]).size >= STORED_OUTPUT_BYTES);
  const marked = $derived.by(() => {
    if (!files.value || isInteractive || test.verdict !== 'WA') return undefined;
    const { answer } = files.value;
    return firstDifference(output, answer.text, isCut || answer.is_cut);
  });

  const file = (part: string) =>
    address('/api/v1/judgements/{number}/tests/{index}/{part}', { number, index, part });

  async function run() {
    rerun = await unwrap(api.POST('/api/v1/judgements/{number}/outputs/{index}', { params }));
  }
</script>

<Dialog title={t.testTitle(test.name)} wide {onclose}>
  <p class="row">
    <VerdictBadge verdict={test.verdict} />
    {#if test.verdict}<span class="muted">
        {formatMillis(test.time_ms)} / {formatMillis(test.time_limit_ms ?? 0)} · {formatBytes(
          test.memory_kib * KIB,
        )}
      </span>{/if}
    {#if test.verdict_in_time}<span>{t.inTime(strings.verdicts[test.verdict_in_time])}</span>{/if}
    {#if marked !== undefined}<span>{t.differs(marked + 1)}</span>{/if}
    {#if problem}
      {@const query = new URLSearchParams({ tab: 'tests', test: test.name })}
      <span class="grow"></span>
      <Button small icon={Pencil} href="{juryLink('problems', problem)}?{query}">
        {t.editTest}
      </Button>
    {/if}
  </p>
  {#if test.jury_message}<Output title={t.toJury} text={test.jury_message} wraps />{/if}
  {#if test.message}<Output title={t.toTeam} text={test.message} wraps />{/if}
  <Loaded resource={files}>
    {#snippet children({ input, answer, description })}
      {#if description}<Output title={t.testDescription} text={description} wraps />{/if}
      <div class="columns">
        {#if isInteractive}
          <p class="muted">{t.interactive}</p>
        {:else if rerun}
          <Excerpt
            title={t.output}
            excerpt={rerun.output}
            {marked}
            href={address(
              '/api/v1/blobs/{blob}',
              { blob: rerun.blob },
              { name: `${test.name}.out` },
            )}
          />
        {:else if isOutputStored}
          <Output title={isCut ? t.outputStart : t.output} text={output} {marked} />
        {:else}
          <p class="muted">{t.notStored}</p>
        {/if}
        <Excerpt title={t.answer} excerpt={answer} href={file('answer')} {marked} />
      </div>
      <Excerpt title={t.input} excerpt={input} href={file('input')} />
    {/snippet}
  </Loaded>
  {#if test.stderr}<Output
      title={test.is_stderr_cut
        ? strings.report.beginning(strings.report.stderr)
        : strings.report.stderr}
      text={test.stderr}
    />{/if}
  {#if isInteractive === false && !rerun && (isCut || !isOutputStored)}
    <Form action={t.rerun} onsubmit={run}>
      {#snippet buttons()}<Button onclick={onclose}>{strings.close}</Button>{/snippet}
    </Form>
  {/if}
</Dialog>
