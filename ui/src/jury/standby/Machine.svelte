<!-- A machine that is the standby or asks to be, with what an admin can do about it. -->
<script lang="ts">
  import { session } from '$lib/api/session.svelte';
  import type { Api } from '$lib/api/types';
  import { Badge, Button } from '$lib/components';
  import type { Icon, Tone } from '$lib/design/tone';
  import { Check, Copy, Hand, Hourglass, Server, WifiOff } from '$lib/icons';
  import { common } from '../text';
  import { t } from './text';

  interface Props {
    machine: Api['StandbyMachine'];
    action?: string;
    onact: (machine: Api['StandbyMachine']) => void;
  }

  let { machine, action, onact }: Props = $props();

  const looks: Record<Api['StandbyPhase'], [Tone, Icon]> = {
    unapproved: ['accent', Hand],
    copying: ['info', Copy],
    in_step: ['good', Check],
    lagging: ['warn', Hourglass],
    away: ['warn', WifiOff],
    took_over: ['info', Server],
  };
  const [tone, icon] = $derived(looks[machine.phase]);
  const [phase, meaning] = $derived(t.phases[machine.phase]);
  const isAsking = $derived(machine.phase === 'unapproved');
</script>

<div class="row spread">
  <div class="grow">
    <p class="row">
      <strong class="typed">{machine.name}</strong>
      <span class="muted figures">{machine.address}</span>
      <Badge {tone} {icon}>{phase}</Badge>
      {#if isAsking}<strong class="figures">{t.check(machine.check)}</strong>{/if}
    </p>
    <p class="muted small">{meaning}</p>
  </div>
  {#if action && session.isAdmin}
    <Button
      small
      kind={isAsking ? 'primary' : undefined}
      label={common.on(action, machine.name)}
      onclick={() => onact(machine)}
    >
      {action}
    </Button>
  {/if}
</div>
