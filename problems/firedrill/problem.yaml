name: Fire Drill
source: Podium samples
limits:
  memory: 256
