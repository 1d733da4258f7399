<!-- The event's general settings: name, judging, backups and network. -->
<script lang="ts">
  import { api, unwrap } from '$lib/api/client';
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import {
    Button,
    Card,
    Checkbox,
    Facts,
    Form,
    Notice,
    NumberField,
    TextField,
    toast,
  } from '$lib/components';
  import { copyOf } from '$lib/copy.svelte';
  import PathField from '$lib/desktop/PathField.svelte';
  import { Draft } from '$lib/draft.svelte';
  import { formatMoment } from '$lib/format';
  import { isSame } from '$lib/merge';
  import { strings } from '$lib/text';
  import { getJuryContest } from '../jury-contest.svelte';
  import ListField from '../components/ListField.svelte';
  import { common } from '../text';
  import { t } from './text';

  interface Props {
    config: Api['Config'];
    host: Api['HostView'];
    onsave: (edited: Api['Config'], base: Api['Config']) => Promise<void>;
  }

  let { config, host, onsave }: Props = $props();

  const contest = getJuryContest();
  const draft = new Draft('event', () => ({ name: host.name, config }), {
    name: t.name,
    'config.canned_answers': t.canned,
    'config.print_command': t.printCommand,
    'config.slots': t.slots,
    'config.job_deadline_seconds': t.deadline,
    'config.backup_folder': t.backupFolder,
    'config.backup_interval_seconds': t.backupInterval,
    'config.listen': t.listen,
    'config.metrics': t.metrics,
  });
  const body = $derived(draft.value.config);
  const isAtHost = $derived(session.user?.is_at_host);

  async function save() {
    const [{ name, config: edited }, base] = [copyOf(() => draft.value), draft.base];
    // The name is sent second, so a blank one must be caught before anything is saved.
    if (!name.trim()) throw new Error(t.nameMissing);
    for (const field of ['listen', 'metrics', 'backup_folder'] as const)
      edited[field] = edited[field]?.trim() || null;
    if (!isSame(edited, base.config)) await onsave(edited, base.config);
    if (name !== base.name)
      await unwrap(api.PUT('/api/v1/host', { body: { name, base: { name: base.name } } }));
    await contest.host.refresh();
    toast(strings.saved);
  }

  /** Uses the folder that the form shows, and saves none of the form's other edits. */
  async function backUp() {
    const backup_folder = (body.backup_folder = body.backup_folder?.trim() || null);
    if (!isSame(backup_folder, config.backup_folder))
      await onsave({ ...config, backup_folder }, config);
    await unwrap(api.POST('/api/v1/backups'));
    await contest.host.refresh();
    toast(t.backedUp);
  }
</script>

<Form action={t.save} sticky {draft} onsubmit={save}>
  <div class="columns">
    <div class="stack">
      <Card title={t.event}>
        <TextField label={t.name} required maxlength={200} bind:value={draft.value.name} />
        <ListField label={t.canned} hint={t.cannedHint} bind:items={body.canned_answers} />
        <ListField
          label={t.printCommand}
          hint={isAtHost ? t.printCommandHint : common.atHostOnly}
          separator=" "
          literal
          disabled={!isAtHost}
          bind:items={body.print_command}
        />
        <Facts
          facts={[
            [t.folder, host.folder],
            [t.version, host.version],
          ]}
        />
      </Card>
      <Card title={t.judging}>
        <NumberField label={t.slots} hint={t.slotsHint} min={0} optional bind:value={body.slots} />
        <NumberField
          label={t.deadline}
          hint={t.deadlineHint}
          min={1}
          bind:value={body.job_deadline_seconds}
        />
        <Checkbox label={t.keepFiles} bind:checked={body.keep_job_files} />
      </Card>
    </div>
    <div class="stack">
      <Card title={t.backups} hint={t.backupsHint}>
        {#snippet actions()}<Button small onclick={backUp}>
            {t.backUp}
          </Button>{/snippet}
        {#if isAtHost}
          <PathField
            label={t.backupFolder}
            hint={t.backupFolderHint}
            browse={common.browse}
            bind:value={body.backup_folder}
          />
        {:else}
          <TextField
            label={t.backupFolder}
            hint={common.atHostOnly}
            literal
            disabled
            value={body.backup_folder}
          />
        {/if}
        <NumberField label={t.backupInterval} min={1} bind:value={body.backup_interval_seconds} />
        {#if host.backup.made}<p class="muted small typed">
            {t.lastBackup(formatMoment(host.backup.made), host.backup.folder ?? '')}
          </p>{/if}
        {#if host.backup.is_on_event_disk}<Notice tone="warn">{t.sharedDisk}</Notice>{/if}
      </Card>
      <Card title={t.network} hint={t.networkHint}>
        <TextField
          label={t.listen}
          hint={t.listenHint}
          placeholder="0.0.0.0:8080"
          literal
          bind:value={body.listen}
        />
        <TextField label={t.metrics} hint={t.metricsHint} literal bind:value={body.metrics} />
        <Checkbox label={t.https} hint={t.httpsHint} bind:checked={body.https} />
        <Checkbox label={t.seatSignIn} bind:checked={body.seat_sign_in} />
      </Card>
    </div>
  </div>
</Form>
