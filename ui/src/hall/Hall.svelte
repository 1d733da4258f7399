<!-- The root of the hall screens: the public board, the projector and the resolver. -->
<script lang="ts">
  import Connected from '$lib/api/Connected.svelte';
  import Screens from './Screens.svelte';
</script>

<Connected><Screens /></Connected>
