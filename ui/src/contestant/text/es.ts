// The contestant site's text in Spanish.

import { count } from '$lib/text/plural';
import type { en } from './en';

export const es: typeof en = {
  signIn: {
    hint: 'Entra con el usuario y la contraseña de tu tarjeta.',
    bySeat: (team) => `Continuar como ${team}`,
    register: 'Inscribir un equipo',
    registerHint: 'Elige un nombre y una contraseña para tu equipo.',
    registerAction: 'Inscribirse',
    haveAccount: 'Ya tengo contraseña',
    teamName: 'Nombre del equipo',
    organization: 'Escuela u organización (opcional)',
    board: 'Clasificación pública',
    noContest: 'Tu equipo aún no está en ningún concurso. Pide a la organización que lo inscriba.',
    join: (contest) => `Unirse a ${contest}`,
  },

  layout: {
    account: 'Menú del equipo',
    unread: (messages) => `${messages} sin leer`,
    paused: 'El concurso está en pausa. Tu código se conserva y podrás enviarlo cuando se reanude.',
    ended: (contest = 'El concurso') =>
      `${contest} ha terminado. Tus envíos y sus veredictos siguen aquí.`,
    practice: (contest = 'El concurso') =>
      `${contest} ha terminado. Puedes seguir enviando para practicar, fuera de la clasificación.`,
    otherRunning: (contest) => `${contest} está en marcha.`,
    otherNext: (contest) => `A continuación: ${contest}.`,
    switchTo: 'Ir allí',
  },

  problems: {
    title: 'Problemas',
    waiting: 'Los problemas aparecerán aquí al empezar',
    waitingHint: 'No hace falta recargar. Mientras tanto, lee cómo se evalúa.',
    startsAt: (when) => `El concurso empieza el ${when}.`,
    none: 'El jurado aún no ha añadido problemas',
    limits: 'Límites',
    result: 'Tu resultado',
    score: 'Tu puntuación',
    subtasks: 'Puntos por subtarea',
    one: (label) => `Problema ${label}`,
    untried: 'Sin intentar',
    uncounted: (submissions) => count(submissions, 'no cuenta', 'no cuentan'),
    unsent: 'Pendiente de enviar',
    refused: 'No enviado',
    latest: 'Lo último del jurado',
  },

  sitting: {
    waiting: 'Los problemas aparecen cuando empiece tu tiempo',
    length: (length) => `Tienes ${length}.`,
    byYou: 'Empieza cuando quieras.',
    byJury: 'El jurado pone en marcha tu tiempo.',
    inShift: (shift) => `Estás en el turno ${shift}.`,
    startsAt: (when) => `Tu turno empieza el ${when}.`,
    startBy: (when) => `Para tener todo tu tiempo, empieza antes del ${when}.`,
    short: (length) => `El concurso termina pronto. Si empiezas ahora, tienes ${length}.`,
    paused: 'El concurso está en pausa. Podrás empezar cuando se reanude.',
    missed: 'No empezaste a tiempo. Los problemas aparecen cuando todos hayan terminado.',
    start: 'Empezar mi tiempo',
    confirm: '¿Empezar tu tiempo ahora?',
    confirmHint: (length) =>
      `Tienes ${length}. El reloj no se puede parar, y corre aunque cierres esta página.`,
    confirmAction: 'Empezar',
    over: 'Tu tiempo ha terminado. Puede que otros sigan concursando: no comentes los problemas.',
    practiceLater: 'La práctica se abre cuando todos hayan terminado.',
    help: (own, whole) =>
      `Tienes ${own} desde que empiezas. El concurso está abierto durante ${whole}, y su final acorta un inicio tardío.`,
    oneMachine: 'Usa tu cuenta en una sola computadora. Si falla, avisa al jurado.',
  },

  rations: {
    submissions: (left) => (left > 0 ? `Envíos que te quedan: ${left}.` : 'No te quedan envíos.'),
    capPerProblem: (limit) => `Máximo de envíos por problema: ${limit}.`,
    cap: (limit) => `Máximo de envíos en total: ${limit}.`,
    tokens: (left) => (left > 0 ? `Fichas que tienes: ${left}.` : 'No tienes fichas.'),
    more: (time) => `Llegan más en ${time}.`,
    wait: (time) => `Podrás usar la siguiente en ${time}.`,
    how: 'Abre un envío para usar una.',
    use: 'Usar una ficha',
    confirm: '¿Usar una ficha en este envío?',
    confirmHint: (left) =>
      `Verás su puntuación y el resultado de cada caso. Fichas que te quedarán: ${left}.`,
    help: (initial, isPerProblem) =>
      `Una ficha muestra la puntuación y el resultado de cada caso de un envío. Empiezas con ${initial}${isPerProblem ? ' por problema' : ''}.`,
    gain: (tokens, interval) => `Fichas nuevas cada ${interval}: ${tokens}.`,
    maxHeld: (limit) => `Máximo de fichas acumuladas: ${limit}.`,
    maxUsed: (limit) => `Máximo de fichas que puedes usar: ${limit}.`,
    gap: (length) => `Espera ${length} entre una ficha y otra.`,
    choose: 'Elegir este envío',
    unchoose: 'Retirar la elección',
    chooseHint: 'Para este problema solo cuenta el envío que elijas.',
    isChosen: 'Este envío cuenta, aunque mandes otros.',
    counted: {
      chosen:
        'Abre un envío para elegirlo como el que cuenta. Si no eliges ninguno, cuentan todos.',
      tokened_and_last: 'Solo cuentan tus envíos con ficha y el último que compile.',
    },
    thenCounts: {
      best_per_subtask: 'De ellos, se suma tu mejor resultado en cada subtarea.',
      best_submission: 'De ellos, el mejor da tu puntuación.',
      last_submission: 'De ellos, el último da tu puntuación.',
    },
  },

  solve: {
    title: 'Tu solución',
    jump: 'Ir a tu solución',
    code: 'Código fuente',
    codeHint: 'Escribe o pega tu código, o suelta aquí un archivo.',
    keys: 'Ctrl+Intro envía. Esc y luego Tab sale del editor.',
    stored: 'Tu código se guarda en este navegador mientras escribes.',
    notStored:
      'Este navegador no puede guardar tu código. Cópialo en otro sitio antes de cerrar la página.',
    choose: 'Elegir archivos',
    removeFiles: 'Quitar los archivos',
    outputs: (names) => `Envía tus archivos de salida, o un zip con ellos: ${names}`,
    detect: 'Detectar el lenguaje',
    detected: (language) => `${language} (detectado)`,
    entry: 'Archivo o clase principal (opcional)',
    submit: 'Enviar',
    submitIn: (seconds) => `Enviar en ${seconds} s`,
    sent: (label) => `Enviado al problema ${label}`,
    nothing: 'Primero escribe tu código o elige un archivo.',
    tooLarge: (size, limit) => `Ocupa ${size} y el límite es ${limit}.`,
    chooseAgain: 'Vuelve a elegirlo',
    unreadable: (name) =>
      `${name} ha cambiado en el disco, o la página se abrió de nuevo. Vuelve a elegir el archivo para que se use su versión guardada.`,
    history: 'Tus envíos a este problema',
  },

  outbox: {
    waiting: (problem) => `${problem}: tu envío está en espera`,
    offline:
      'Aún no se ha enviado: no hay conexión con el servidor. Se enviará en cuanto vuelva la red y no contará dos veces.',
    paused: 'Aún no se ha enviado: el concurso está en pausa. Se enviará en cuanto se reanude.',
    notStored: 'Este navegador no puede guardarlo, así que no cierres esta página.',
    stop: 'Dejar de intentarlo',
    sent: (problem) => `${problem}: tu envío en espera ya se ha enviado`,
    refused: (problem) => `${problem}: tu envío no fue admitido`,
    leave: '¿Cerrar sesión sin haber completado tu envío?',
    leaveHint: 'Queda en este navegador, y solo se enviará cuando tu equipo vuelva a entrar aquí.',
  },

  outputs: {
    title: 'Archivos de salida',
    hint: 'Envía un programa, archivos de salida (o un zip con ellos) o ambos.',
    kept: 'Puedes enviar solo algunos archivos. Los que ya enviaste siguen contando.',
    notKept: 'No se usan los archivos de tus envíos anteriores.',
    required: 'Solo se responden con un archivo:',
    optional: 'Se evalúan en lugar de tu programa, si los envías:',
    choose: 'Añadir archivos de salida',
    remove: 'Quitar los archivos de salida',
    withCode: 'Enviar también mi código',
    unknown: (name) => `Ningún caso acepta un archivo llamado ${name}. Usa un nombre de la lista.`,
  },

  trial: {
    samples: 'Probar con los ejemplos',
    own: 'Probar con tu propia entrada',
    input: 'Tu entrada',
    run: 'Ejecutar',
    title: 'Prueba',
    hint: 'Una prueba no cuenta ni penaliza.',
    result: 'Ver el resultado',
    finished: 'Terminó',
    yours: 'Tu salida',
    expected: 'Salida esperada',
  },

  submissions: {
    title: 'Envíos',
    one: (label, time) => `Envío a ${label} en ${time}`,
    none: 'Aún no has hecho ningún envío',
    noneHint: 'Abre un problema y escribe tu código o elige un archivo.',
    several: (results) => `${results} resultados nuevos`,
    samples: (passed, all) => `Ejemplos correctos: ${passed} de ${all}`,
    edit: 'Abrir en el editor',
    replace: '¿Reemplazar el código del editor?',
    replaceHint: 'El editor tiene otro código para este problema, que se perdería.',
    replaceAction: 'Reemplazarlo',
    standings: {
      late: 'Llegó después del final, así que solo cuenta si el jurado lo admite.',
      practice: 'Es de práctica y no cuenta en la clasificación.',
      ignored:
        'El jurado ha decidido que este envío no cuenta. Puedes preguntar por qué en Aclaraciones.',
    },
    cancelled: 'Este envío no se evaluó. Puedes preguntar por qué al jurado en Aclaraciones.',
    withheld:
      'En este concurso, los veredictos se muestran cuando el jurado revela los resultados.',
  },

  marks: {
    title: 'Del jurado',
    byHand: 'Sumado o restado por el jurado',
    effect: (score, marks) =>
      `Tu puntuación en este problema es ${score}. Las notas del jurado la cambiaron en ${marks}.`,
    news: 'El jurado ha anotado este envío.',
  },

  appeals: {
    results: 'Abre un envío para ver su resultado en cada caso.',
    open: 'Si crees que un resultado es incorrecto, puedes reclamar allí.',
    start: 'Reclamar este resultado',
    hint: 'Si crees que este resultado es incorrecto, explica al jurado por qué.',
    reason: '¿Qué está mal en el resultado?',
    reasonHint: 'Solo lo lee el jurado. Indica el caso o la línea, si puedes.',
    send: 'Enviar la reclamación',
    showTest: 'Ver el caso',
    input: 'Entrada',
  },

  clarifications: {
    title: 'Aclaraciones',
    ask: 'Preguntar al jurado',
    askHint: 'Los demás equipos solo ven tu pregunta si el jurado la responde para todos.',
    about: 'Tema',
    general: 'General',
    question: 'Tu pregunta',
    send: 'Enviar pregunta',
    sent: 'Pregunta enviada',
    asked: 'Un equipo preguntó:',
    several: (messages) => `${messages} mensajes nuevos del jurado`,
    none: 'Aún no hay mensajes',
    noneHint: 'Las respuestas y los avisos aparecen aquí en cuanto se envían.',
    announcement: 'Aviso',
    message: 'Mensaje del jurado',
    answer: 'Respuesta del jurado',
    early: 'Antes del inicio',
    waiting: 'Esperando respuesta',
    closed: 'Cerrada sin respuesta',
  },

  printing: {
    title: 'Imprimir',
    hint: 'El personal te lleva las hojas a tu sitio.',
    name: 'Título',
    text: 'Texto para imprimir',
    file: 'Cargar un archivo',
    send: 'Enviar a la impresora',
    sent: 'Enviado a la impresora',
    replace: '¿Reemplazar el texto?',
    replaceHint: 'Se perdería el texto que hay ahora en el cuadro.',
    list: 'Tus impresiones',
    waiting: 'En espera',
    done: 'Entregada',
  },

  help: {
    title: 'Ayuda',
    rules: 'Reglas',
    duration: (length) => `El concurso dura ${length}.`,
    extra: (length) => `Tu equipo tiene ${length} de tiempo adicional.`,
    icpc: 'Un problema se resuelve cuando un envío supera todos los casos. Los equipos se ordenan por lo que resuelven y después por el menor tiempo.',
    timeFrom: {
      contest_start:
        'Un problema resuelto suma a tu tiempo los minutos desde el inicio del concurso.',
      first_opening:
        'Un problema resuelto suma a tu tiempo los minutos desde que lo abriste por primera vez.',
      not_counted: 'El minuto en que resuelves un problema no cuenta.',
    },
    penalty: (minutes) =>
      `Cada envío rechazado suma ${count(minutes, 'minuto')}, si después resuelves ese problema.`,
    compileErrorsCost: 'Un error de compilación cuenta como envío rechazado.',
    compileErrorsFree: 'Un error de compilación no penaliza.',
    counts: {
      best_per_subtask:
        'Tu puntuación en un problema suma tu mejor resultado en cada subtarea, entre todos tus envíos.',
      best_submission: 'Tu puntuación en un problema es la de tu mejor envío.',
      last_submission: 'Tu puntuación en un problema es la de tu último envío.',
    },
    freeze: (length) => `La clasificación se congela cuando queda ${length}.`,
    gap: (seconds) => `Espera ${count(seconds, 'segundo')} entre envíos al mismo problema.`,
    streams:
      'Lee de la entrada estándar y escribe en la salida estándar, salvo que el problema indique archivos. Escribe solo la respuesta.',
    verdicts: 'Veredictos',
    languages: 'Lenguajes',
    terminal: 'Enviar desde una terminal',
    script:
      'Este script envía un archivo y muestra su veredicto. Ponle al archivo la letra del problema como nombre.',
    compile: 'Compilación',
    run: 'Ejecución',
    factors: (time, memory) => `Límite de tiempo ×${time}, límite de memoria ×${memory}`,
  },

  explanations: {
    AC: 'Tu programa superó todos los casos.',
    PA: 'Tu programa obtuvo parte de los puntos, pero no todos.',
    PE: 'La salida no tiene el formato pedido. Revisa los espacios y los saltos de línea.',
    WA: 'Tu programa terminó, pero su salida fue incorrecta en un caso.',
    TLE: 'Tu programa tardó demasiado en un caso. Busca un método más rápido o un bucle infinito.',
    OLE: 'Tu programa escribió demasiado. Busca un bucle infinito o mensajes de depuración olvidados.',
    MLE: 'Tu programa usó más memoria que el límite.',
    RTE: 'Tu programa falló o terminó con un código de salida distinto de 0.',
    RFE: 'Tu programa intentó algo que no está permitido, como usar la red.',
    CE: 'Tu programa no compiló. Los mensajes del compilador explican por qué.',
    JE: 'Falló el juez, no tu programa. El jurado ya lo sabe y no te penaliza.',
    VE: 'Falló el validador del problema, no tu programa. El jurado ya lo sabe y no te penaliza.',
  },
};
