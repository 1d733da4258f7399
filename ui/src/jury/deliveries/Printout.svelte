<!-- One printout, ready to print. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import { Button, confirmOrCancel, Loaded, Page, toast, toastError } from '$lib/components';
  import { formatTimeOfDay } from '$lib/format';
  import PrintButtons from '$lib/paper/PrintButtons.svelte';
  import { onPrinted } from '$lib/paper/printing.svelte';
  import { juryLink } from '../jury-contest.svelte';
  import { common } from '../text';
  import { t } from './text';

  let { id }: { id: string } = $props();

  const params = $derived({ path: { number: Number(id) } });
  const detail = new Resource(
    () => unwrap(api.GET('/api/v1/printouts/{number}', { params })),
    ['printouts'],
  );
  const printed = $derived(detail.value?.printout.printed);
  const printedNote = $derived(printed ? t.printed(formatTimeOfDay(printed)) : undefined);

  async function confirmRepeat() {
    if (printedNote)
      await confirmOrCancel({ title: t.againTitle, body: `${printedNote}.`, action: t.again });
  }

  onPrinted(() => {
    unwrap(api.POST('/api/v1/printouts/{number}/printed', { params })).catch(toastError);
  });

  async function send() {
    await confirmRepeat();
    await unwrap(api.POST('/api/v1/printouts/{number}/print', { params }));
    toast(t.sent);
  }
</script>

<Loaded resource={detail}>
  {#snippet children({ printout: { name, team_name, location, at }, text, can_print })}
    <Page
      title={t.printout(name, team_name)}
      hint={printedNote}
      back={{ href: juryLink('printing'), label: common.sections.printing }}
    >
      {#snippet actions()}
        <PrintButtons kind={can_print ? 'plain' : 'primary'} before={confirmRepeat} />
        {#if can_print}<Button kind="primary" onclick={send}>{t.toPrinter}</Button>{/if}
      {/snippet}
      <article>
        <p>
          <strong>
            {[team_name, location && t.seat(location), name, formatTimeOfDay(at)]
              .filter(Boolean)
              .join(' · ')}
          </strong>
        </p>
        <pre class="typed">{text}</pre>
      </article>
    </Page>
  {/snippet}
</Loaded>

<style>
  p {
    margin-bottom: var(--space-3);
    padding-bottom: var(--space-2);
    border-bottom: 1px solid var(--line-strong);
  }

  @media screen {
    article {
      padding: var(--space-5);
      border: 1px solid var(--line);
      border-radius: var(--radius-lg);
      background: var(--surface);
    }
  }
</style>
