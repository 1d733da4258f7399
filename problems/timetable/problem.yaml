name: Timetable
source: Podium samples
validation: custom
limits:
  memory: 256
