<!-- A page of balloons or printouts: those that wait, and on request the delivered ones. -->
<script lang="ts" generics="Item extends Handled">
  import type { Snippet } from 'svelte';
  import type { Resource } from '$lib/api/resource.svelte';
  import type { Api } from '$lib/api/types';
  import { Button, Card, Checkbox, Loaded, Page, SteadyList } from '$lib/components';
  import { common } from '../text';
  import Delivery, { type Handled } from './Delivery.svelte';
  import { t } from './text';

  interface Props {
    title: string;
    resource: Resource<Item[]>;
    key: (item: Item) => unknown;
    subject: (item: Item) => string;
    /** Whether a delivered item is listed anyway, because staff must look at it. */
    needsAttention?: (item: Item) => boolean;
    onhandle: (item: Item, handling: Api['Handling']) => Promise<unknown>;
    before?: Snippet<[Item]>;
    detail: Snippet<[Item]>;
    empty: Snippet;
  }

  let { title, resource, key, subject, needsAttention, onhandle, before, detail, empty }: Props =
    $props();

  let showsDone = $state(false);
  let limit = $state(100);

  const waiting = $derived(resource.value?.filter((it) => !it.is_done) ?? []);
  const done = $derived(
    resource.value?.filter((it) => it.is_done && (showsDone || needsAttention?.(it))) ?? [],
  );
  const shown = $derived([...waiting, ...[...done].reverse()]);

  async function handle(item: Item, is_claimed: boolean, is_done: boolean) {
    const base = { handler: item.handler, is_done: item.is_done };
    await onhandle(item, { is_claimed, is_done, base }).finally(resource.refresh);
  }
</script>

<Page {title} hint={t.waiting(waiting.length)}>
  {#snippet actions()}<Checkbox label={t.showDone} bind:checked={showsDone} />{/snippet}
  <Loaded {resource}>
    <Card flush>
      <SteadyList items={shown.slice(0, limit)} {key} {empty}>
        {#snippet row(item)}
          <Delivery
            delivery={item}
            subject={subject(item)}
            onhandle={(isClaimed, isDone) => handle(item, isClaimed, isDone)}
          >
            {#snippet tag()}{@render before?.(item)}{/snippet}
            {@render detail(item)}
          </Delivery>
        {/snippet}
      </SteadyList>
    </Card>
    {#if shown.length > limit}<div>
        <Button onclick={() => (limit *= 2)}>{common.more}</Button>
      </div>{/if}
  </Loaded>
</Page>
