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
  done: 'These are the true standings.',
  thaw: 'Unfreeze the public scoreboard',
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
  done: 'Esta es la clasificación real.',
  thaw: 'Descongelar la clasificación pública',
  award: 'Premio',
  winner: 'Equipo ganador',
  firstToSolve: (problem) => `Primero en resolver ${problem}`,
  groupWinner: (group) => `Ganador de ${group}`,
};

export const t = localized({ en, es });
