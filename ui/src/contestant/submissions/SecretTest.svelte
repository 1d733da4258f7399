<!-- A secret test's data beside what the program wrote, once the jury shows the tests. -->
<script lang="ts">
  import { address, api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Dialog, Loaded, Output } from '$lib/components';
  import { firstDifference } from '$lib/report/difference';
  import Excerpt from '$lib/report/Excerpt.svelte';
  import { strings } from '$lib/text';
  import { t } from '../text';

  interface Props {
    submission: string;
    index: number;
    test: Api['TestReport'];
    onclose: () => void;
  }

  let { submission, index, test, onclose }: Props = $props();

  const files = new Resource(() =>
    unwrap(
      api.GET('/api/v1/submissions/{submission}/tests/{index}', {
        params: { path: { submission, index } },
      }),
    ),
  );
  const output = $derived(test.output ?? '');
  /** The output of a test that passed is not stored. */
  const hasOutput = $derived(!!test.verdict && test.verdict !== 'AC');
  const file = (part: string) =>
    address('/api/v1/submissions/{submission}/tests/{index}/{part}', { submission, index, part });
</script>

<Dialog title="{strings.report.test} {test.name}" wide {onclose}>
  <Loaded resource={files}>
    {#snippet children({ input, answer, is_interactive })}
      {@const marked =
        test.verdict === 'WA' && !is_interactive
          ? firstDifference(output, answer.text, test.is_output_cut || answer.is_cut)
          : undefined}
      <Excerpt title={t.appeals.input} excerpt={input} href={file('input')} />
      <div class="columns fields">
        {#if hasOutput && !is_interactive}<Output
            title={test.is_output_cut ? strings.report.beginning(t.trial.yours) : t.trial.yours}
            text={output}
            {marked}
          />{/if}
        <Excerpt title={t.trial.expected} excerpt={answer} href={file('answer')} {marked} />
      </div>
      {#if test.stderr}<Output title={strings.report.stderr} text={test.stderr} />{/if}
    {/snippet}
  </Loaded>
</Dialog>
