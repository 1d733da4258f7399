<!-- Where an appeal stands. -->
<script lang="ts">
  import type { Api } from '../api/types';
  import { Badge } from '../components';
  import { Check, Clock, X } from '../icons';
  import { strings } from '../text';

  let { state }: { state: Api['AppealState'] } = $props();

  const looks = {
    open: { tone: 'warn', icon: Clock },
    upheld: { tone: 'good', icon: Check },
    rejected: { tone: 'neutral', icon: X },
  } as const;
</script>

<Badge {...looks[state]}>{strings.appeals.states[state]}</Badge>
