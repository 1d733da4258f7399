// The resolver's text, in English and Spanish.

import { localized } from '$lib/text/locale.svelte';
import { count } from '$lib/text/plural';

const en = {
  signInHint: 'The resolver shows the true results, so a judge must sign in.',
  keys: 'Space or → goes on, ← goes back, P plays by itself.',
  next: 'Next',
  back: 'Back',
  play: 'Play',
  pause: 'Pause',
  progress: 'Progress of the ceremony',
  early: 'The contest has not ended: these results can still change.',
  unjudged: (submissions: number) =>
    `${count(submissions, 'submission')} without a verdict will stay pending.`,
  late: (submissions: number) => `${count(submissions, 'late submission')} may still be admitted.`,
  rejudging: 'A rejudge is open.',
  disconnected: 'The host cannot be reached, so any change of the results is not shown.',
  changed: 'The results have changed since this ceremony began. What it shows is out of date.',
  takeUp: 'Go on with the new results (R)',
  restarted: 'The results have changed, so the ceremony begins again.',
  provisional: 'These standings can still change.',
  done: 'These are the true standings.',
  thaw: 'Unfreeze the public scoreboard',
  thawTitle: 'Unfreeze the public scoreboard?',
  thawBody: 'Every team and spectator will see all results. This cannot be taken back.',
  thawAction: 'Unfreeze',
  award: 'Award',
  winner: 'Winner',
  firstToSolve: (problem: string) => `First to solve ${problem}`,
  groupWinner: (group: string) => `Winner of ${group}`,
};

const es: typeof en = {
  signInHint: 'La ceremonia muestra los resultados reales, así que debe entrar un juez.',
  keys: 'Espacio o → avanza, ← retrocede, P avanza solo.',
  next: 'Siguiente',
  back: 'Atrás',
  play: 'Reproducir',
  pause: 'Pausar',
  progress: 'Avance de la ceremonia',
  early: 'El concurso no ha terminado: estos resultados aún pueden cambiar.',
  unjudged: (submissions) => `Envíos sin veredicto, que seguirán pendientes: ${submissions}.`,
  late: (submissions) => `Envíos tardíos que aún pueden admitirse: ${submissions}.`,
  rejudging: 'Hay una reevaluación abierta.',
  disconnected: 'No hay conexión con el servidor: si los resultados cambian, no se verá aquí.',
  changed: 'Los resultados han cambiado desde que empezó la ceremonia. Lo que muestra ya no vale.',
  takeUp: 'Seguir con los nuevos resultados (R)',
  restarted: 'Los resultados han cambiado, así que la ceremonia empieza de nuevo.',
  provisional: 'Esta clasificación aún puede cambiar.',
  done: 'Esta es la clasificación real.',
  thaw: 'Descongelar la clasificación pública',
  thawTitle: '¿Descongelar la clasificación pública?',
  thawBody: 'Todos los equipos y el público verán todos los resultados. No se puede deshacer.',
  thawAction: 'Descongelar',
  award: 'Premio',
  winner: 'Equipo ganador',
  firstToSolve: (problem) => `Primero en resolver ${problem}`,
  groupWinner: (group) => `Ganador de ${group}`,
};

export const t = localized({ en, es });
