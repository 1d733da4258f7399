<!-- Switches judging on other machines on or off, and shows the command that joins one. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { Resource } from '$lib/api/resource.svelte';
  import { session } from '$lib/api/session.svelte';
  import { Button, Card, confirmThen, Empty, Loaded, Notice, Output, Page } from '$lib/components';
  import { Download, Plus, Server } from '$lib/icons';
  import { saveText } from '$lib/save';
  import Standby from '../standby/Standby.svelte';
  import { common } from '../text';
  import Runners from './Runners.svelte';
  import { t } from './text';

  const status = new Resource(() => unwrap(api.GET('/api/v1/machines')), ['host']);

  async function change(request: Promise<unknown>) {
    await request;
    await status.refresh();
  }

  const enable = (is_enabled: boolean) =>
    change(unwrap(api.PUT('/api/v1/machines', { body: { is_enabled } })));
  const stop = () =>
    confirmThen({ title: t.stopTitle, body: t.stopBody, action: t.stop }, () => enable(false));
  const renew = () =>
    confirmThen({ title: t.renewTitle, body: t.renewBody, action: t.renew }, () =>
      change(unwrap(api.POST('/api/v1/machines/code'))),
    );
</script>

<Page title={common.sections.machines} hint={t.hint}>
  {#snippet actions()}{#if session.isAdmin && status.value?.is_enabled}<Button onclick={stop}>
        {t.stop}
      </Button>{/if}{/snippet}
  <Loaded resource={status}>
    {#snippet children({ is_enabled, is_running, fault, join_codes: [code, ...others], runners })}
      {#if !is_enabled}
        <Card>
          <Empty icon={Server} title={t.off} hint={t.offHint}>
            {#if session.isAdmin}<Button kind="primary" icon={Plus} onclick={() => enable(true)}>
                {t.add}
              </Button>{:else}{common.adminsOnly}{/if}
          </Empty>
        </Card>
      {:else}
        {#if fault}
          <Notice tone="bad" title={t.fault}><p class="typed">{fault}</p></Notice>
        {:else if !is_running}
          <Notice>{t.starting}</Notice>
        {/if}
        {#if code}
          <Card title={t.join} hint={t.joinHint}>
            {#snippet actions()}
              <Button
                small
                icon={Download}
                onclick={() => saveText(t.codeFile, `${code}\n`, 'text/plain')}
              >
                {t.saveCode}
              </Button>
              <Button small onclick={renew}>{t.renew}</Button>
            {/snippet}
            <Output title={t.command} text={t.joinCommand(code)} wraps />
            {#if others.length > 0}
              <details>
                <summary>{t.otherAddresses}</summary>
                <div class="stack">
                  {#each others as other, index (other)}<Output
                      title={t.otherCommand(index + 2)}
                      text={t.joinCommand(other)}
                      wraps
                    />{/each}
                </div>
              </details>
            {/if}
          </Card>
        {/if}
        <Runners {runners} />
      {/if}
      <Standby {code} />
    {/snippet}
  </Loaded>
</Page>
