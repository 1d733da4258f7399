<!-- Podium's logo. -->
<script lang="ts">
  import icon from '../../../../icons/icon.svg';

  let { size = 28 }: { size?: number } = $props();
</script>

<img src={icon} alt="" width={size} height={size} />
